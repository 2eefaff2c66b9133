#include "site/rules/upkeep/repair.h"

#include "model/text.h"
#include "site/ledger/secret_names.h"
#include "site/rules/keys/key_records.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/user_secrets.h"

namespace muster::site {
namespace {

void renewLockOuts(Change& change)
{
    for (const auto& [id, user] : change.state().users()) {
        if (const LockOut* last = change.state().lastLockOut(id); last != nullptr && !last->reinstated) {
            User locked = user;
            locked.lockedOut = last->time;
            change.put(locked);
            voidRadiosOf(change, id);
            voidSecretsOf(change, id);
        }
    }
}

void dropWhatLacksItsSecret(Change& change)
{
    const Storage& storage = change.ledger().storage();
    for (const auto keys = change.state().keys(); const auto& [number, key] : keys) {
        if (!key.secretErased && !storage.hasSecret(secrets::of(number))) {
            forgetKey(change, key);
        }
    }
    for (auto [number, radio] : change.state().all<Radio>()) {
        if (radio.isEnrolled() && !radio.isVoid && !storage.hasSecret(secrets::of(number))) {
            radio.isVoid = true;
            change.put(radio);
            change.warn(QString("A radio of %1 needs a new enrolment.").arg(change.state().user(radio.user)->name));
        }
    }
}

void disableOperators(Change& change)
{
    for (auto [name, person] : change.state().operators()) {
        person.disabled = true;
        change.put(person);
        change.warn("Every operator is disabled. Check each one's role, give it a new password, and enable it.");
    }
}

} // namespace

void repairRecords(Change& change, const store::Salvage& found)
{
    renewLockOuts(change);
    dropWhatLacksItsSecret(change);
    if (found.doubtedTables.contains("operators") || found.doubtedTables.contains("secrets")) {
        disableOperators(change);
    }
    for (const auto signIns = change.state().all<UserSignIn>(); const auto& [id, signIn] : signIns) {
        if (found.doubtedTables.contains("user_sign_ins")) {
            change.erase(signIn);
        }
    }
    if (!found.doubtedTables.isEmpty()) {
        change.warn(QString("Rows of %1 may be missing or out of date. Check them against the audit log, or restore a "
                            "backup instead.")
                        .arg(listed(found.doubtedTables, found.doubtedTables.size())));
    }
    rewriteAlteredRecords(change, found.summary());
    change.describe(change.domain(), "The rows that the site did not write are dropped. " + change.summary());
}

void rewriteAlteredRecords(Change& change, const QString& differences)
{
    change.rewriteAll();
    putOnHold(change, change.now(), {ReasonCode::RecordsAltered, {differences}});
}

} // namespace muster::site
