#include "site/rules/keys/dialect_change.h"

#include "documents/common/dialects.h"
#include "model/owed.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/csks.h"
#include "site/rules/keys/holdings.h"

namespace muster::site {
namespace {

void resendToRadio(Change& change, RadioNumber radio)
{
    const SiteState& state = change.state();
    bool doubtsCsk = false;
    for (const KeyNumber number : state.keysSentTo(radio)) {
        const Key& key = *state.key(number);
        const Holding* holding = holdingInForce(state, key, radio);
        // A regroup's notice holds no MIKEY, and so is the same in every dialect.
        if (holding == nullptr || !key.isLive() || key.restsOnGmk()) {
            continue;
        }
        if (key.kind == KeyKind::Csk) {
            doubtsCsk = doubtsCsk || holding->state != HoldingState::Confirmed;
        } else {
            markOutdated(change, *holding);
        }
    }
    // A CSK is offered only once.
    if (doubtsCsk && change.ledger().presence().contains(radio)) {
        replaceCsksOf(change, radio);
    }
}

QStringList namesOfOwners(const SiteState& state, const QSet<KeyOwner>& owners)
{
    QStringList names;
    std::ranges::transform(owners, std::back_inserter(names), std::bind_front(&SiteState::nameOf, &state));
    names.sort();
    return names;
}

} // namespace

void resendInNewDialect(Change& change, const User& user)
{
    for (const RadioNumber radio : change.state().radiosOf(user.id)) {
        if (!change.state().radio(radio)->isVoid) {
            resendToRadio(change, radio);
        }
    }
}

void warnOfDialect(Change& change, Dialect dialect, const QList<UserId>& users)
{
    const SiteState& state = change.state();
    const documents::DialectRules& rules = documents::rulesOf(dialect);
    QSet<KeyOwner> unreadable;
    QSet<KeyOwner> exported;
    for (const UserId& user : users) {
        for (const GroupId& group : state.groupsOf(user)) {
            if (!rules.readsDraftFormat && state.group(group)->format == GroupFormat::Draft) {
                unreadable.insert(group);
            }
        }
        for (const KeyNumber number : state.keysExportedTo(user)) {
            if (const Key& key = *state.key(number); key.isLive()) {
                exported.insert(key.owner);
            }
        }
    }
    if (!rules.usesTransportKeys && !users.isEmpty()) {
        change.warn(QString("In the %1 dialect an access token alone gets a user's identity keys from the KMS, and "
                            "only TLS protects them.")
                        .arg(nameOf(dialect)));
    }
    if (rules.style.uidForm != mikey::UidForm::Raw && !users.isEmpty()) {
        change.warn(QString("The %1 dialect has identity keys of its own. A radio that holds others opens no key until "
                            "it has fetched them from the KMS again.")
                        .arg(nameOf(dialect)));
    }
    if (!unreadable.isEmpty()) {
        change.warn(QString("A radio of the %1 dialect cannot read keys in the draft format, as those of %2 are.")
                        .arg(nameOf(dialect), listed(namesOfOwners(state, unreadable))));
    }
    if (!exported.isEmpty()) {
        change.warn(QString("Export the keys of %1 again: the earlier file is in the old dialect.")
                        .arg(listed(namesOfOwners(state, exported))));
    }
}

} // namespace muster::site
