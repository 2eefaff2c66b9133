#include "ui/window/attention_strip.h"

#include "ui/session/roles.h"
#include "ui/tables/record_model.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"
#include "ui/window/emergency_banner.h"

namespace muster::ui {

class ConcernsDialog::Model final : public RecordModel<Concern> {
public:
    enum Column { What, Remedy };

    Model(const Clock& clock, QObject* parent)
        : RecordModel({ConcernsDialog::tr("What"), ConcernsDialog::tr("Remedy")}, parent), m_clock(clock)
    {
    }

    QString keyOf(const Concern& concern) const override
    {
        return QString::number(static_cast<int>(concern.kind)) + concern.group.id.text() + concern.detail;
    }

private:
    Cell cellOf(const Concern& concern, int column) const override
    {
        const Mark mark = concern.tone() == Token::Danger ? Mark::Cross : Mark::Alert;
        return column == What ? Cell{concern.text(m_clock.now()), Face::Body, concern.tone(), mark}
                              : Cell{concern.remedyText(), Face::Body, Token::Accent};
    }

    const Clock& m_clock;
};

ConcernsDialog::ConcernsDialog(const Session& session, QWidget* parent)
    : Dialog(session.theme(),
             {tr("What needs attention"), tr("The worst comes first."), tr("Show on the board"), Button::Kind::Primary,
              tr("Close")},
             parent),
      m_model(new Model(session.clock(), this)),
      m_table(new Table(session.theme(), m_model, "concerns", tr("What needs attention"))),
      m_detail(new Notice(session.theme(), "concernDetail")),
      m_remedy(new Button("remedy", {}))
{
    QSizePolicy keepsItsPlace = m_remedy->sizePolicy();
    keepsItsPlace.setRetainSizeWhenHidden(true);
    m_remedy->setSizePolicy(keepsItsPlace);
    m_table->setBoxed();
    m_table->setShares({4, 1});
    m_table->setSelectionMode(QAbstractItemView::SingleSelection);
    m_table->setEmptyText(tr("Nothing needs attention."));
    auto* stale = new Notice(session.theme(), "stale");
    form()->addWidget(stale);
    form()->addWidget(m_table, 1);
    form()->addWidget(m_detail);
    form()->addWidget(m_remedy, 0, Qt::AlignRight);
    resize(widthInLines(48), widthInLines(30));
    m_table->setFocus();

    const auto showLink = [&session, stale] {
        stale->say(Token::Danger,
                   session.staleSince() ? tr("No link to the site. This list may be stale.") : QString());
    };
    showLink();
    connect(&session, &Session::staleChanged, this, showLink);
    connect(m_table, &Table::selectionTouched, this, &ConcernsDialog::offerRemedy);
    connect(m_remedy, &Button::clicked, this, &ConcernsDialog::applyRemedy);
    connect(m_table, &Table::doubleClicked, this, &ConcernsDialog::confirm);
    connect(m_table, &Table::clicked, this, [this](const QModelIndex& index) {
        if (index.column() == Model::Remedy) {
            applyRemedy();
        }
    });
}

void ConcernsDialog::setConcerns(const QList<Concern>& concerns)
{
    const bool wasEmpty = m_model->rowCount() == 0;
    m_model->setRecords(concerns);
    if (wasEmpty) {
        m_table->selectKey(m_model->keyAt(0));
    }
}

void ConcernsDialog::select(const Concern& concern)
{
    m_table->selectKey(m_model->keyOf(concern));
}

std::optional<Concern> ConcernsDialog::selected() const
{
    const Concern* concern = m_model->find(m_table->selectedKeys().value(0));
    return concern != nullptr ? std::optional(*concern) : std::nullopt;
}

void ConcernsDialog::offerRemedy()
{
    const std::optional<Concern> concern = selected();
    const bool hasRemedy = concern && concern->remedy != Concern::Remedy::None;
    setReady(concern && concern->isAboutGroup());
    m_detail->say(concern ? concern->tone() : Token::Muted, concern ? concern->detail : QString());
    m_remedy->setVisible(hasRemedy);
    m_remedy->setText(hasRemedy ? concern->remedyText() : QString());
}

void ConcernsDialog::applyRemedy()
{
    if (const std::optional<Concern> concern = selected(); concern && concern->remedy != Concern::Remedy::None) {
        accept();
        emit remedyWanted(*concern);
    }
}

void ConcernsDialog::confirm()
{
    if (const std::optional<Concern> concern = selected(); concern && concern->isAboutGroup()) {
        accept();
        emit showWanted(*concern);
    }
}

AttentionStrip::AttentionStrip(Session& session, const Actions& actions)
    : m_session(session),
      m_actions(actions),
      m_mark(new MarkView(session.theme())),
      m_headline(new Label({}, Face::Strong)),
      m_more(new Button("allConcerns", {}, Button::Kind::Link))
{
    constexpr int mostShown = 2;
    setObjectName("attention");
    setFixedHeight(fontMetrics().height() + 23);
    m_headline->setObjectName("attentionHeadline");
    QHBoxLayout* layout = row(this, 6, {16, 0, 16, 0});
    layout->addWidget(m_mark);
    layout->addWidget(m_headline);
    for (int place = 0; place < mostShown; ++place) {
        addPlace(layout);
    }
    layout->addStretch();
    layout->addWidget(m_more);

    m_delay.setSingleShot(true);
    m_delay.setInterval(std::chrono::milliseconds(200));
    actions.showConcerns->setEnabled(true);
    connect(actions.showConcerns, &QAction::triggered, this, &AttentionStrip::showAll);
    connect(m_more, &Button::clicked, this, &AttentionStrip::showAll);
    connect(&m_delay, &QTimer::timeout, this, &AttentionStrip::review);
    for (const auto signal : {&Session::boardChanged, &Session::siteChanged, &Session::ticked}) {
        connect(&session, signal, this, &AttentionStrip::reviewSoon);
    }
    for (const auto signal : {&Session::staleChanged, &Session::roleChanged}) {
        connect(&session, signal, this, &AttentionStrip::review);
    }
    review();
}

void AttentionStrip::addPlace(QBoxLayout* layout)
{
    const qsizetype place = m_places.size();
    const Place parts{divider(), new Label({}, Face::Body, Token::Text, Label::Fit::Elide),
                      new Button(QString("remedy%1").arg(place), {}, Button::Kind::Link),
                      new Button(QString("showConcern%1").arg(place), tr("Show"), Button::Kind::Link)};
    parts.divider->setFixedHeight(fontMetrics().height());
    parts.text->setObjectName(QString("concern%1").arg(place));
    layout->addSpacing(4);
    layout->addWidget(parts.divider);
    layout->addSpacing(4);
    layout->addWidget(parts.text);
    layout->addWidget(parts.remedy);
    layout->addWidget(parts.show);
    connect(parts.remedy, &Button::clicked, this, [this, place] { applyRemedy(m_concerns.value(place)); });
    connect(parts.show, &Button::clicked, this, [this, place] { goTo(m_concerns.value(place)); });
    m_places.append(parts);
}

void AttentionStrip::reviewSoon()
{
    if (!m_delay.isActive()) {
        m_delay.start();
    }
}

void AttentionStrip::review()
{
    m_concerns = concernsOf(m_session);
    for (Concern& concern : m_concerns) {
        if (const QAction* action = actionOf(concern.remedy);
            action != nullptr && !Roles::mayUse(m_session.role(), action)) {
            concern.remedy = Concern::Remedy::None;
        }
    }
    if (m_session.staleSince()) {
        setHeadline(Token::Danger, Mark::Cross, staleHeadline());
    } else if (m_concerns.isEmpty()) {
        setHeadline(Token::Muted, m_session.hasBoard() ? Mark::Tick : Mark::Clock,
                    m_session.hasBoard() ? calmHeadline() : tr("Asking the site…"));
    } else {
        setHeadline(m_concerns.first().tone(), Mark::Alert,
                    m_concerns.size() == 1 ? tr("1 needs attention") : tr("%1 need attention").arg(m_concerns.size()));
    }
    showConcerns();
    emit reviewed();
}

void AttentionStrip::showConcerns()
{
    const qsizetype count = m_session.staleSince()
                                ? std::ranges::count(m_concerns, Concern::Kind::GraveProblem, &Concern::kind)
                                : m_concerns.size();
    for (qsizetype place = 0; place < m_places.size(); ++place) {
        const bool isUsed = place < count;
        const Concern concern = m_concerns.value(place);
        const Place& parts = m_places.at(place);
        parts.text->setText(isUsed ? concern.text(m_session.clock().now()) : QString());
        parts.remedy->setText(concern.remedyText());
        parts.remedy->setAccessibleDescription(parts.text->text());
        parts.show->setAccessibleDescription(parts.text->text());
        parts.divider->setVisible(isUsed && place > 0);
        parts.remedy->setVisible(isUsed && concern.remedy != Concern::Remedy::None);
        parts.show->setVisible(isUsed);
    }
    m_more->setText(tr("See all %1").arg(count));
    m_more->setVisible(count > m_places.size());
}

ConcernsDialog* AttentionStrip::showAll()
{
    auto* dialog = new ConcernsDialog(m_session, this);
    dialog->setConcerns(m_concerns);
    connect(this, &AttentionStrip::reviewed, dialog, [this, dialog] { dialog->setConcerns(m_concerns); });
    connect(dialog, &ConcernsDialog::showWanted, this, &AttentionStrip::goTo);
    connect(dialog, &ConcernsDialog::remedyWanted, this, &AttentionStrip::applyRemedy);
    dialog->open();
    return dialog;
}

void AttentionStrip::goTo(const Concern& concern)
{
    if (concern.isAboutGroup()) {
        emit m_session.groupWanted(concern.group.id, concern.state);
    } else {
        showAll()->select(concern);
    }
}

QAction* AttentionStrip::actionOf(Concern::Remedy remedy) const
{
    switch (remedy) {
    case Concern::Remedy::SendAgain: return m_actions.resendKey;
    case Concern::Remedy::Rotate: return m_actions.rotate;
    case Concern::Remedy::EndEmergency: return m_actions.endEmergency;
    case Concern::Remedy::Dismiss: return m_actions.dismissAlarms;
    case Concern::Remedy::Release: return m_actions.releaseSite;
    case Concern::Remedy::BackUp: return m_actions.backUp;
    case Concern::Remedy::Settings: return m_actions.settings;
    case Concern::Remedy::Integration: return m_actions.integration;
    case Concern::Remedy::None: break;
    }
    return nullptr;
}

// An action takes the group that the board shows, so it is triggered only for one that the board still has.
void AttentionStrip::applyRemedy(const Concern& concern)
{
    if (concern.alarm) {
        emit dismissWanted(concern.alarm);
        return;
    }
    if (QAction* action = actionOf(concern.remedy); action != nullptr && !concern.isAboutGroup()) {
        action->trigger();
        return;
    }
    const api::GroupSummary* group = m_session.group(concern.group.id);
    if (group == nullptr) {
        return;
    }
    const auto triggerOn = [this](const GroupId& id, QAction* action) {
        if (m_session.group(id) != nullptr) {
            emit m_session.groupWanted(id);
            action->trigger();
        }
    };
    switch (concern.remedy) {
    case Concern::Remedy::SendAgain: emit resendWanted(group->id); break;
    case Concern::Remedy::Rotate:
        triggerOn(group->regroup && group->regroup->keying != Keying::TemporaryGroup
                      ? group->regroup->preconfiguredGroup.id
                      : group->id,
                  m_actions.rotate);
        break;
    case Concern::Remedy::EndEmergency: triggerOn(group->id, m_actions.endEmergency); break;
    default: break;
    }
}

QString AttentionStrip::staleHeadline() const
{
    const bool saysWhy = std::ranges::any_of(m_session.site().problems, &api::Problem::grave);
    return (m_session.isDatabaseAway()
                ? tr("The site has had no database since %1. Nothing can be changed, and what you see may be stale.")
            : saysWhy ? tr("Stale since %1")
                      : tr("No link to the site since %1. What you see may be stale."))
        .arg(Wording::timeOfDay(*m_session.staleSince()));
}

QString AttentionStrip::calmHeadline() const
{
    if (std::ranges::any_of(m_session.groups(), EmergencyBanner::isAbout)) {
        return tr("Nothing else needs attention");
    }
    const int offline = m_session.site().radiosEnrolled - m_session.site().radiosOnline;
    return offline > 0 ? tr("No alerts · %n radio(s) offline", nullptr, offline) : tr("Nothing needs attention");
}

void AttentionStrip::setHeadline(Token tone, Mark mark, const QString& text)
{
    setTone(this, tone);
    setTone(m_headline, tone);
    m_mark->setMark(mark, tone);
    m_headline->setFace(tone == Token::Muted ? Face::Body : Face::Strong);
    m_headline->setText(text);
}

} // namespace muster::ui
