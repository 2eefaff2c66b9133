#include "ui/keys/history_page.h"

#include "ui/audit/typed_time.h"
#include "ui/keys/key_rows.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"

namespace muster::ui {
namespace {

class PastMemberModel final : public RecordModel<api::PastMember> {
public:
    explicit PastMemberModel(QObject* parent)
        : RecordModel({HistoryPage::tr("Member"), HistoryPage::tr("MC ID"), HistoryPage::tr("Key state"),
                       HistoryPage::tr("On the air")},
                      parent)
    {
    }

private:
    QString keyOf(const api::PastMember& member) const override { return member.id.text(); }
    bool isShown(const api::PastMember& member) const override { return matches({member.name, member.id.text()}); }
    Cell cellOf(const api::PastMember& member, int column) const override
    {
        switch (column) {
        case 0: return {member.name, Face::Medium};
        case 1: return {member.id.text(), Face::Mono, Token::Muted};
        case 2: return stateCell(member.state);
        default:
            return member.onAir ? Cell{HistoryPage::tr("Yes"), Face::Body, Token::Good, Mark::Dot}
                                : Cell{HistoryPage::tr("No"), Face::Body, Token::Muted, Mark::Ring};
        }
    }
};

} // namespace

HistoryPage::HistoryPage(Session& session, const Actions& actions)
    : m_session(session),
      m_refresher(session.client(), [this] { ask(); }),
      m_title(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_group(lineEdit("pastGroup", tr("Name or ID, also of one that has ended"))),
      m_time(lineEdit("pastTime", tr("Its last moment, or such as 2030-01-31 14:05"))),
      m_filter(filterBox("pastFilter", tr("Find a member"))),
      m_notice(new Notice(session.theme(), "pastNotice")),
      m_headline(new Label({}, Face::Strong, Token::Text, Label::Fit::Elide)),
      m_body(new QWidget),
      m_members(new PastMemberModel(this)),
      m_keys(new CellModel({tr("Keys then"), tr("Kind"), tr("State"), tr("Made")}, this))
{
    m_title->setObjectName("pastTitle");
    m_subtitle->setObjectName("pastSubtitle");
    m_headline->setObjectName("pastHeadline");
    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(m_title);
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 16);
    header->addWidget(new Button(actions.back));
    header->addLayout(names, 1);
    QHBoxLayout* summary = row(nullptr, 8);
    summary->addWidget(m_headline, 1);
    summary->addWidget(m_filter);
    QVBoxLayout* body = column(m_body, 8);
    body->addLayout(summary);
    body->addLayout(makeTables(), 1);
    QVBoxLayout* layout = column(this, 12, {24, 16, 24, 12});
    layout->addLayout(header);
    layout->addLayout(makeQuestion());
    layout->addWidget(m_notice);
    layout->addWidget(m_body, 1);
    layout->addStretch();
    chainInReadingOrder(this);
    m_filter->setFixedWidth(15 * fontMetrics().height());
    connect(m_filter, &QLineEdit::textChanged, this, [this](const QString& text) { m_members->setFilter(text); });
}

QLayout* HistoryPage::makeQuestion()
{
    QHBoxLayout* question = row(nullptr, 8);
    for (const auto& [caption, field] : {std::pair(tr("Group or regroup"), m_group), {tr("At (UTC)"), m_time}}) {
        QVBoxLayout* cell = column(nullptr, 0);
        question->addLayout(cell, 1);
        addField(cell, caption, field);
        connect(field, &QLineEdit::returnPressed, &m_refresher, &Refresher::restart);
    }
    auto* show = new Button("showPast", tr("Show"), Button::Kind::Primary);
    question->addWidget(show, 0, Qt::AlignBottom);
    connect(show, &Button::clicked, &m_refresher, &Refresher::restart);
    connect(m_group, &QLineEdit::textEdited, this, [this] { m_chosen.clear(); });
    return question;
}

QLayout* HistoryPage::makeTables()
{
    auto* members = new Table(m_session.theme(), m_members, "pastMembers", tr("The members at that moment"));
    members->setShares({40, 28, 18, 14});
    members->setEmptyText(tr("No member matches."));
    auto* keys = new Table(m_session.theme(), m_keys, "pastKeys", tr("The keys at that moment"));
    keys->setShares({22, 22, 28, 28});
    keys->setEmptyText(tr("It had no key."));
    keys->setAccessibleDescription(tr("Enter opens the key's page."));
    connect(keys, &Table::activated, this,
            [this](const QModelIndex& index) { emit m_session.keyWanted(index.siblingAtColumn(0).data().toString()); });
    QHBoxLayout* tables = row(nullptr, 24);
    for (const auto& [table, share] : {std::pair(members, 5), {keys, 3}}) {
        table->setSelectionMode(QAbstractItemView::SingleSelection);
        table->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        tables->addWidget(table, share);
    }
    return tables;
}

void HistoryPage::setGroup(const QString& group)
{
    m_chosen = group;
    m_group->setText(group);
    m_time->clear();
    m_filter->clear();
    m_notice->clear();
    showNothing();
    setFocusProxy(group.isEmpty() ? m_group : m_time);
    m_refresher.restart();
}

void HistoryPage::focusFilter()
{
    m_filter->setFocus();
    m_filter->selectAll();
}

void HistoryPage::ask()
{
    const Outcome<api::GroupHistory> request = attempt([this] {
        const QString time = m_time->text().trimmed();
        return api::GroupHistory{m_chosen.isEmpty() ? m_group->text().trimmed() : m_chosen,
                                 time.isEmpty() ? std::nullopt
                                                : std::optional(TypedTime(time, m_session.clock().now()).first)};
    });
    const auto refuse = [this](const Error& error) {
        showNothing();
        m_notice->refuse(error);
    };
    if (!request.ok()) {
        refuse(request.error());
    } else if (!request.value().group.isEmpty()) {
        m_refresher.request(request.value(), [this, refuse](const Outcome<api::PastGroup>& reply) {
            reply.ok() ? showPast(reply.value()) : refuse(reply.error());
        });
    }
}

// An earlier answer would look like the answer to the new question.
void HistoryPage::showNothing()
{
    m_title->setText(tr("History"));
    m_subtitle->setText(tr("Who could hear a group or regroup at any moment of the past"));
    m_body->hide();
}

void HistoryPage::showPast(const api::PastGroup& group)
{
    if (!m_chosen.isEmpty()) {
        m_group->setText(group.name);
    }
    m_title->setText(tr("%1 at %2").arg(group.name, Wording::dateAndTime(group.at)));
    QStringList facts{group.made ? tr("Made %1").arg(Wording::dateAndTime(*group.made))
                                 : tr("Older than the custody record")};
    if (group.ended) {
        facts.append(tr("ended %1").arg(Wording::dateAndTime(*group.ended)));
    }
    QStringList constituents;
    std::ranges::transform(group.groups, std::back_inserter(constituents), &api::GroupRef::name);
    if (!constituents.isEmpty()) {
        facts.append(tr("joined %1").arg(Wording::list(constituents)));
    }
    m_subtitle->setText(facts.join(tr(" · ")));
    m_notice->say(Token::Warning, group.existed ? QString() : tr("It did not exist at that moment."));
    m_headline->setText(tr("%1 of %n member(s) on the air", nullptr, static_cast<int>(group.members.size()))
                            .arg(std::ranges::count_if(group.members, &api::PastMember::onAir)));
    m_members->setRecords(group.members);
    m_keys->setRecords(KeyRows::siblings(group.keys, {}, m_session.clock().now()));
    m_body->setVisible(group.existed);
}

} // namespace muster::ui
