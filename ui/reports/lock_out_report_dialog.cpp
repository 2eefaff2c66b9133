#include "ui/reports/lock_out_report_dialog.h"

#include "ui/theme/wording.h"

namespace muster::ui {

LockOutReportDialog::LockOutReportDialog(Session& session, const QString& user, QWidget* parent)
    : ReportDialog(session, tr("Lock-out record"),
                   tr("Which keys the lost radio could have, what replaced each, and who is still to confirm."),
                   parent),
      m_choice(comboBox("lockOut"))
{
    QVBoxLayout* first = column(nullptr, 0);
    form()->insertLayout(0, first);
    addField(first, tr("Lock-out"), m_choice);
    session.client().request(api::ReportLockOuts{}, this,
                             [this, user](const Outcome<QList<api::LockOutSummary>>& reply) {
                                 if (reply.ok()) {
                                     offer(reply.value(), user);
                                 } else {
                                     refuse(reply.error());
                                 }
                             });
}

void LockOutReportDialog::offer(const QList<api::LockOutSummary>& lockOuts, const QString& user)
{
    if (lockOuts.isEmpty()) {
        refusal()->say(Token::Muted,
                       tr("Nobody has been locked out on this site. Lost radio makes a record by itself."));
        m_choice->setEnabled(false);
        return;
    }
    for (const api::LockOutSummary& each : lockOuts) {
        m_choice->addItem((each.reinstated ? tr("%1 · %2 UTC · reinstated") : tr("%1 · %2 UTC"))
                              .arg(each.user.name, Wording::dateAndTime(each.time)),
                          each.user.id.text());
    }
    const auto choose = [this, lockOuts](int place) {
        const api::LockOutSummary& chosen = lockOuts.at(place);
        setRequest(api::ReportLockOut{chosen.user.id.text(), chosen.ordinal}, tr("lock-out %1").arg(chosen.user.name));
    };
    m_choice->setCurrentIndex(std::max(m_choice->findData(user), 0));
    choose(m_choice->currentIndex());
    connect(m_choice, &QComboBox::currentIndexChanged, this, choose);
}

} // namespace muster::ui
