#include "ui/members/lost_radio_dialog.h"

#include "ui/dialogs/picker.h"
#include "ui/members/progress_view.h"
#include "ui/reports/lock_out_report_dialog.h"

namespace muster::ui {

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
    form()->addWidget(new ProgressView(session(), made.groups), 1);
    auto* record = new Button("saveRecord", tr("Lock-out record…"));
    addButton(record);
    connect(record, &Button::clicked, this,
            [this, user = made.exposure.id.text()] { (new LockOutReportDialog(session(), user, this))->open(); });
    conclude(tr("%1 is locked out").arg(made.exposure.name),
             tr("You may close this at any time: the site goes on until every member has the new keys."));
    emit session().done(made.summary);
}

} // namespace muster::ui
