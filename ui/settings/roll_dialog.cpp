#include "ui/settings/roll_dialog.h"

#include "api/requests/roll_requests.h"
#include "ui/widgets/form.h"

namespace muster::ui {

RollDialog::RollDialog(Session& session, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Replace the site's own keys"),
                    tr("The KMS gets new master secrets. Radios keep their group keys, so calls go on while they "
                       "connect again. When a custodian has left, tick all three."),
                    tr("Replace keys")},
                   parent)
{
    const auto add = [this](const QString& name, const QString& text, const QString& explanation) {
        QCheckBox* box = checkBox(name, text);
        addOption(form(), box, explanation);
        connect(box, &QCheckBox::toggled, this, &ChangeDialog::revise);
        return box;
    };
    QCheckBox* tokenKey =
        add("tokenKey", tr("Also the token key"), tr("Access tokens stop working. Nobody has to sign in again."));
    const QCheckBox* authority =
        add("tlsAuthority", tr("Also the TLS authority"), tr("Enrolment files and copies of ca.pem go on working."));
    const QCheckBox* groupKeys = add("groupKeys", tr("Also every group's key and regroup's seed"),
                                     tr("The new keys go out now, and all radios change over together."));
    tokenKey->setFocus();
    report()->leaveOutKeys();
    stopFollowingSite();
    propose<api::SiteRollKms>(
        {[=] { return api::SiteRollKms{tokenKey->isChecked(), authority->isChecked(), groupKeys->isChecked()}; }});
}

} // namespace muster::ui
