#include "site/rules/upkeep/repair.h"

#include "model/text.h"
#include "site/ledger/past.h"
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
        const LockOut* last = change.state().lastLockOut(id);
        // An earlier release let a user who was deleted and added again go free, and left its lock-out open.
        const auto isLater = [&](RadioNumber radio) { return change.state().radio(radio)->enrolled > last->time; };
        if (last != nullptr && !last->reinstated && std::ranges::none_of(change.state().radiosOf(id), isLater)) {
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

void voidAllRadios(Change& change)
{
    for (const auto& [id, user] : change.state().users()) {
        voidRadiosOf(change, id);
        voidSecretsOf(change, id);
    }
    change.warn("It is no longer known who is locked out, so every radio needs a new enrolment.");
}

// The custody record has each membership too, and a chain of its own.
void keepMembershipsOnRecord(Change& change)
{
    const store::CustodyLog& custody = change.ledger().storage().custody();
    if (!custody.verify().problem.isEmpty()) {
        fail(ErrorCode::Altered, "Both the memberships and the custody record were changed.", "Restore a backup.");
    }
    const qint64 last = custody.lastNumber();
    for (const auto& [id, group] : change.state().groups()) {
        const SiteState recorded = Past(custody).siteAround(id, last, change.now());
        for (const UserId& member : change.state().membersOf(id) + recorded.membersOf(id)) {
            if (recorded.isMember(id, member) && change.state().user(member) != nullptr) {
                change.put(recorded.membership(id, member));
            } else {
                change.erase(Membership{id, member});
            }
        }
    }
}

template <typename Kind>
void eraseAll(Change& change)
{
    for (const auto rows = change.state().all<Kind>(); const auto& [id, row] : rows) {
        change.erase(row);
    }
}

// A token that was put back would be given every later site key.
void forgetTokens(Change& change)
{
    change.erase(Setting{"tokens"});
}

} // namespace

void repairRecords(Change& change, const store::Salvage& found)
{
    const std::pair<const char*, void (*)(Change&)> remedies[] = {
        {"lock_outs", voidAllRadios},  {"memberships", keepMembershipsOnRecord}, {"operators", disableOperators},
        {"secrets", disableOperators}, {"user_sign_ins", eraseAll<UserSignIn>},  {"emergencies", eraseAll<Emergency>},
        {"settings", forgetTokens}};
    renewLockOuts(change);
    dropWhatLacksItsSecret(change);
    for (const auto& [table, remedy] : remedies) {
        if (found.doubtedTables.contains(table)) {
            remedy(change);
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
