#include "ui/members/lost_radio_dialog.h"

#include "ui/dialogs/picker.h"
#include "ui/reports/report_dialog.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

namespace muster::ui {

ProgressView::ProgressView(Session& session, const api::LockOutReport& lockOut)
    : m_refresher(session.client(), [this] { ask(); }),
      m_headline(new Label(tr("Asking the site…"), Face::Heading, Token::Muted, Label::Fit::Elide)),
      m_bar(new TallyBar(session.theme())),
      m_note(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_model(new MemberModel(session.clock(), this)),
      m_table(new Table(session.theme(), m_model, "stragglers", tr("Members whom the lost radio can still hear")))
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

    m_request.lockedOut = lockOut.exposure.id.text();
    for (const GroupId& group : lockOut.groups) {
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
    tally[HoldingState::Confirmed] = progress.confirmedCount;
    tally[HoldingState::Pending] = std::max(0, progress.memberCount - progress.confirmedCount - behind);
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
        : behind == 0      ? tr("No member can still talk with a key that the lost radio has.")
        : progress.awaited > 0 ? tr("Waiting for answers from radios that are on line…")
                               : tr("Every radio on line has answered. The lost radio can still hear these members:"));
    m_table->setEmptyText(tr("Nobody is left behind."));
    m_model->setRecords(members);
}

LostRadioDialog::LostRadioDialog(Session& session, const QString& user, QWidget* parent)
    : ChangeDialog(
          session,
          {tr("Lost radio"),
           tr("The member is shut out at once, and every key that its radio could have is revoked and replaced."),
           tr("Lock out"), Button::Kind::Destructive},
          parent),
      m_exposure(new ExposureTable(session.theme()))
{
    QList<Picker::Choice> choices;
    for (const api::UserSummary& each : session.users()) {
        choices.append({.id = each.id.text(),
                        .name = each.name,
                        .note = each.lockedOut ? tr("Locked out already") : each.groups.join(tr(", ")),
                        .available = !each.lockedOut});
    }
    auto* picker = new Picker(session.theme(), tr("Whose radio is lost?"), Picker::Ticks::One);
    picker->setChoices(choices, {user});
    connect(picker, &Picker::changed, this, &LostRadioDialog::revise);
    setSide(picker);
    resize(widthInLines(68), widthInLines(36));
    report()->leaveOutKeys();
    propose<api::UserLockOut>({.request =
                                   [picker] {
                                       return picker->isEmpty()
                                                  ? std::nullopt
                                                  : std::optional(api::UserLockOut{picker->users().first()});
                                   },
                               .hint = tr("Tick the member whose radio is lost."),
                               .previewed =
                                   [this](const api::LockOutReport* preview) {
                                       m_exposure->showExposure(preview != nullptr ? &preview->exposure : nullptr);
                                   },
                               .made = [this](const api::LockOutReport& made) { follow(made); }},
                              m_exposure);
}

void LostRadioDialog::follow(const api::LockOutReport& made)
{
    stopPreviewing();
    report()->showReport(made);
    m_exposure->hide();
    form()->addWidget(new ProgressView(session(), made), 1);
    auto* record = new Button("saveRecord", tr("Lock-out record…"));
    addButton(record);
    connect(record, &Button::clicked, this,
            [this, user = made.exposure.id.text()] { (new LockOutReportDialog(session(), user, this))->open(); });
    conclude(tr("%1 is locked out").arg(made.exposure.name),
             tr("You may close this at any time: the site goes on until every member has the new keys."));
    emit session().done(made.summary);
}

} // namespace muster::ui
