#include "ui/members/progress_view.h"

#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

namespace muster::ui {

ProgressView::ProgressView(Session& session, const QList<GroupId>& groups)
    : m_refresher(session.client(), [this] { ask(); }),
      m_headline(new Label(tr("Asking the site…"), Face::Heading, Token::Muted, Label::Fit::Elide)),
      m_bar(new TallyBar(session.theme())),
      m_note(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_model(new MemberModel(session.clock(), this)),
      m_table(new Table(session.theme(), m_model, "stragglers", tr("Members who have yet to confirm")))
{
    m_headline->setObjectName("progress");
    m_note->setObjectName("progressNote");
    m_table->setBoxed();
    m_table->setShares({20, 0, 20, 0, 16, 0, 0, 44});
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    m_table->setMinimumHeight(7 * fontMetrics().height());
    QVBoxLayout* layout = column(this, 8);
    layout->addWidget(m_headline);
    layout->addWidget(m_bar);
    layout->addWidget(m_note);
    layout->addWidget(m_table, 1);

    for (const GroupId& group : groups) {
        m_request.groups.append(group.text());
    }
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
    m_refresher.refresh();
}

void ProgressView::ask()
{
    m_refresher.request(m_request, [this](const Outcome<api::Progress>& reply) {
        setTone(m_note, reply.ok() ? Token::Muted : Token::Danger);
        if (reply.ok()) {
            showProgress(reply.value());
        } else {
            m_note->setText(tr("This may be stale. %1").arg(QString::fromStdString(reply.error().cause())));
        }
    });
}

void ProgressView::showProgress(const api::Progress& progress)
{
    const int behind = static_cast<int>(progress.stragglers.size());
    Tally tally;
    tally[HoldingState::Confirmed] = progress.memberCount - behind;
    QList<api::MemberStatus> members;
    for (const api::Straggler& straggler : progress.stragglers) {
        ++tally[straggler.state];
        members.append(straggler);
        members.last().through = {straggler.group.name};
    }
    m_headline->setText(progress.memberCount == 0
                            ? tr("Nobody needs a new key")
                            : tr("New keys confirmed by %1 of %n member(s)", nullptr, progress.memberCount)
                                  .arg(tally[HoldingState::Confirmed]));
    m_bar->setTally(tally);
    QStringList exposed;
    std::ranges::transform(progress.exposed, std::back_inserter(exposed), &api::GroupRef::name);
    setTone(m_headline, exposed.isEmpty() ? toneOf(tally) : Token::Danger);
    m_note->setText(
        !exposed.isEmpty() ? tr("The key of %1 is exposed until a partner sends another.").arg(Wording::list(exposed))
        : behind == 0      ? tr("It is complete.")
        : progress.awaited > 0 ? tr("Waiting for answers from radios that are on line…")
                               : tr("Every radio on line has answered. These members have yet to confirm:"));
    m_table->setEmptyText(tr("Nobody is left behind."));
    m_model->setRecords(members);
}

} // namespace muster::ui
