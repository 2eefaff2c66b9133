#include "ui/dialogs/picker.h"

#include "ui/tables/record_model.h"
#include "ui/widgets/form.h"

#include <QKeyEvent>

namespace muster::ui {

class Picker::Model final : public RecordModel<Choice> {
public:
    explicit Model(QObject* parent) : RecordModel({Picker::tr("Name"), Picker::tr("Note")}, parent) {}

    const QStringList& ticked() const { return m_ticked; }
    void setTicked(const QStringList& ids)
    {
        m_ticked = ids;
        m_tickedSet = {ids.begin(), ids.end()};
        refilter();
    }

    /// "Medic 1" means Medic 1, although Air Medic 1 is listed first.
    int bestMatch(const QString& typed) const
    {
        const auto distance = [&](int place) {
            const QString& name = recordAt(place)->name;
            return !name.startsWith(typed, Qt::CaseInsensitive) ? 2 : name.size() > typed.size() ? 1 : 0;
        };
        int best = 0;
        for (int place = 1; place < rowCount(); ++place) {
            best = distance(place) < distance(best) ? place : best;
        }
        return best;
    }

private:
    QString keyOf(const Choice& choice) const override { return choice.id; }
    bool isShown(const Choice& choice) const override { return matches(choice.name) || matches(choice.id); }
    Cell cellOf(const Choice& choice, int column) const override
    {
        if (column == 1) {
            return {choice.note, Face::Small, Token::Muted};
        }
        const Mark box = m_tickedSet.contains(choice.id) ? Mark::TickedBox : Mark::Box;
        return {choice.name, choice.isGroup ? Face::Strong : Face::Body,
                choice.available ? Token::Text : Token::Disabled, box, choice.id};
    }

    QStringList m_ticked;
    QSet<QString> m_tickedSet;
};

Picker::Picker(const Theme& theme, const QString& placeholder, Ticks ticks)
    : m_ticks(ticks),
      m_model(new Model(this)),
      m_filter(filterBox("pickerFilter", placeholder)),
      m_table(new Table(theme, m_model, "choices", tr("Choices; Space ticks one"))),
      m_chosen(new Label({}, Face::Small, Token::Muted, Label::Fit::Elide))
{
    m_table->setBoxed();
    m_table->setShares({1, 1});
    m_table->setSelectionMode(QAbstractItemView::SingleSelection);
    m_table->setEmptyText(tr("Nothing to choose from."));
    m_chosen->setObjectName("chosen");
    QVBoxLayout* layout = column(this, 8);
    layout->addWidget(m_filter);
    layout->addWidget(m_table, 1);
    layout->addWidget(m_chosen);
    setFocusProxy(m_filter);

    m_filter->installEventFilter(this);
    m_table->installEventFilter(this);
    connect(m_filter, &QLineEdit::textChanged, this, &Picker::narrow);
    connect(m_table, &Table::pressed, this, [this](const QModelIndex& index) { toggle(index.row()); });
    announce();
}

QList<Picker::Choice> Picker::groupsOf(const Session& session,
                                       const std::function<bool(const api::GroupSummary&)>& offer)
{
    QList<Choice> choices;
    for (const api::GroupSummary* group : session.groupsInOrder()) {
        if (!group->regroup && offer(*group)) {
            const QString note = group->preconfigured ? tr("Preconfigured, %n member(s)", nullptr, group->memberCount)
                                                      : tr("Group of %n member(s)", nullptr, group->memberCount);
            choices.append({group->id.text(), group->name, note, true});
        }
    }
    return choices;
}

QList<Picker::Choice> Picker::usersOf(const Session& session, const std::function<bool(const api::UserSummary&)>& offer)
{
    QList<Choice> choices;
    for (const api::UserSummary& user : session.users()) {
        if (offer(user)) {
            choices.append({user.id.text(), user.name, user.groups.join(tr(", "))});
        }
    }
    return choices;
}

QList<Picker::Choice> Picker::partiesOf(const Session& session)
{
    const auto all = [](const auto& /*party*/) { return true; };
    QList<Choice> choices = groupsOf(session, all);
    for (Choice& choice : choices) {
        if (const auto& regroup = session.group(GroupId::stored(choice.id))->regroupedInto) {
            choice.note = tr("Already in %1").arg(regroup->name);
            choice.available = false;
        }
    }
    for (const api::PartnerView& partner : session.partners()) {
        for (const api::OfferedGroup& group : partner.offered) {
            const QString note = partner.link == api::PartnerLinkState::Down
                                     ? tr("%1: no link")
                                     : tr("%1: %n member(s)", nullptr, group.memberCount);
            choices.append({group.id.text(), group.name, note.arg(partner.domain), true});
        }
    }
    return choices + usersOf(session, all);
}

void Picker::setChoices(const QList<Choice>& choices, const QStringList& ticked)
{
    m_model->setRecords(choices);
    QStringList offered = ticked;
    offered.removeIf([this](const QString& id) { return m_model->find(id) == nullptr; });
    m_model->setTicked(offered);
    narrow(m_filter->text());
    announce();
}

bool Picker::isEmpty() const
{
    return m_model->ticked().isEmpty();
}

QStringList Picker::tickedIds(bool ofGroups) const
{
    QStringList ids = m_model->ticked();
    ids.removeIf([&](const QString& id) { return m_model->find(id)->isGroup != ofGroups; });
    return ids;
}

void Picker::narrow(const QString& text)
{
    m_model->setFilter(text);
    m_table->scrollToTop();
    m_table->selectKey(text.trimmed().isEmpty() ? QString() : m_model->keyAt(m_model->bestMatch(text.trimmed())));
    m_table->setEmptyText(m_model->records().isEmpty() ? tr("Nothing to choose from.") : tr("Nothing matches."));
}

void Picker::toggle(int place)
{
    const Choice* choice = m_model->recordAt(place);
    if (choice == nullptr || (!choice->available && !m_model->ticked().contains(choice->id))) {
        return;
    }
    QStringList ids = m_model->ticked();
    if (!ids.removeOne(choice->id)) {
        ids = m_ticks == Ticks::One ? QStringList{choice->id} : ids + QStringList{choice->id};
    }
    m_model->setTicked(ids);
    announce();
}

void Picker::announce()
{
    QStringList names;
    for (const QString& id : m_model->ticked()) {
        names.append(m_model->find(id)->name);
    }
    m_chosen->setText(names.isEmpty() ? tr("Click to tick, or type a name and press Enter.")
                                      : tr("Ticked: %1").arg(Wording::list(names)));
    emit changed();
}

void Picker::showEvent(QShowEvent* /*event*/)
{
    scrollToTicked();
}

void Picker::scrollToTicked()
{
    if (!isEmpty()) {
        m_table->scrollTo(m_model->index(m_model->rowOf(m_model->ticked().last()), 0), Table::PositionAtCenter);
    }
}

bool Picker::eventFilter(QObject* watched, QEvent* event)
{
    if (event->type() != QEvent::KeyPress) {
        return false;
    }
    auto& key = *static_cast<QKeyEvent*>(event);
    return watched == m_filter ? keyInFilter(key) : keyInTable(key);
}

bool Picker::keyInFilter(const QKeyEvent& key)
{
    if (key.key() == Qt::Key_Down) {
        m_table->selectKey(m_model->keyAt(std::max(m_table->currentIndex().row(), 0)));
        m_table->setFocus();
        return true;
    }
    if ((key.key() != Qt::Key_Return && key.key() != Qt::Key_Enter) || m_filter->text().isEmpty()) {
        return false;
    }
    const int place = m_table->currentIndex().row();
    if (const Choice* choice = m_model->recordAt(place); choice != nullptr && choice->available) {
        if (!m_model->ticked().contains(choice->id)) {
            toggle(place);
        }
        m_filter->clear();
        scrollToTicked();
    }
    return true;
}

bool Picker::keyInTable(QKeyEvent& key)
{
    if (key.key() == Qt::Key_Space) {
        toggle(m_table->currentIndex().row());
        return true;
    }
    if (key.text().isEmpty() || !key.text().front().isPrint()) {
        return false;
    }
    m_filter->setFocus();
    m_filter->selectAll();
    QCoreApplication::sendEvent(m_filter, &key);
    return true;
}

} // namespace muster::ui
