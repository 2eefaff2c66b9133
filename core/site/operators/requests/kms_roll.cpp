#include "site/operators/requests/kms_roll.h"

#include "api/requests/kms_requests.h"
#include "documents/tokens/access_token.h"
#include "model/name_order.h"
#include "model/radio_use.h"
#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/ledger/stored_settings.h"
#include "site/operators/requests/request_rows.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/spks.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/services/mc_servers/mc_servers.h"

namespace muster::site {
namespace {

QString listedInOrder(QStringList names)
{
    names.removeDuplicates();
    std::ranges::sort(names, comesBefore);
    return listed(names);
}

void scheduleEveryKey(Change& change, Instant at)
{
    const SiteState& state = change.state();
    QList<KeyOwner> owners = otherOwnersOfKeys(state);
    for (const auto& [id, group] : state.groups()) {
        owners.append(id);
    }
    Policy policy = state.policy();
    for (const auto& [number, key] : state.keys()) {
        policy.lastSpentKey = std::max(policy.lastSpentKey, number);
    }
    change.put(policy);
    QStringList held;
    for (const KeyOwner& owner : std::as_const(owners)) {
        const Key* successor = state.scheduledKey(owner);
        if (isKeyedByPartner(state, owner.group())) {
            replaceKeys(change, {.groups = {owner}});
        } else if (emergencyHolding(state, owner.group()) != nullptr) {
            held.append(state.nameOf(owner));
        } else if (state.activeKey(owner) != nullptr) {
            scheduleGmk(change, owner, at);
        } else if (successor != nullptr) {
            scheduleGmk(change, owner, successor->activates);
        }
    }
    if (!held.isEmpty()) {
        change.warn(QString("An emergency holds the key of %1, which is replaced only when that ends.")
                        .arg(listedInOrder(held)));
    }
    for (const auto& [id, regroup] : state.regroups()) {
        if (regroup.isUpstream() && !regroup.ended && regroup.keying() == Keying::Seeded) {
            change.warn(QString("The next seed of %1 will not reach %2. End that regroup and create it again then.")
                            .arg(regroup.name, regroup.upstream()));
        }
    }
}

void warnOfIdentityKeys(Change& change)
{
    const SiteState& state = change.state();
    if (const auto outside = storedSettings<api::KmsView>(state)) {
        change.warn(QString("Identity keys come from the outside KMS %1, whose secrets stay as they are. Ask its "
                            "keeper to replace them, and this site's accounts there.")
                        .arg(outside->uri));
        return;
    }
    QStringList handsets;
    QStringList exported;
    for (const auto& [id, user] : state.users()) {
        for (const RadioNumber number : state.radiosOf(id)) {
            if (const Radio& radio = *state.radio(number); isInUse(state, radio) && radio.lastSeen && !radio.confirms) {
                handsets.append(user.name);
            }
        }
    }
    for (const auto& [number, key] : state.keys()) {
        if (key.isLive() && !state.exportsOf(number).empty()) {
            exported.append(state.nameOf(key.owner));
        }
    }
    if (!handsets.isEmpty()) {
        change.warn(QString("Other makers' handsets (%1) keep their group keys, but get no new one until they fetch "
                            "identity keys again. Restart any that does not come back.")
                        .arg(listedInOrder(handsets)));
    }
    if (!exported.isEmpty()) {
        change.warn(QString("New identity keys do not open the earlier exports of %1. Export those keys again.")
                        .arg(listedInOrder(exported)));
    }
}

void warnOfOtherSystems(Change& change)
{
    const SiteState& state = change.state();
    QStringList servers;
    for (const McServer& server : mcServersOf(state)) {
        servers.append(server.identity);
    }
    if (const auto upstream = storedSettings<api::UpstreamView>(state)) {
        servers.append(upstream->server);
    }
    if (!servers.isEmpty()) {
        change.warn(QString("An MC server (%1) that has the KMS's certificate or identity keys must fetch them again.")
                        .arg(listedInOrder(servers)));
    }
    if (storedSettings<api::UpstreamView>(state)) {
        change.warn("The site's account at the upstream server stays as it is. Have its keeper renew it.");
    }
    if (suppliedChainOf(change.ledger())) {
        change.warn("The supplied TLS certificate and its key stay as they are. Have it revoked, and supply another.");
    }
    if (!state.policy().iwf.isEmpty()) {
        change.warn(QString("The interworking function %1 keeps its SPK. Set it again to give it a new one.")
                        .arg(state.policy().iwf));
    }
    if (!state.partners().empty()) {
        change.warn("Each partner is sent the new certificate and a new SPK. One that runs the last release of Muster "
                    "cannot take them, and gets no key until it is upgraded.");
    }
}

// Erasing first also takes the old secrets out of the journal.
void replaceOwnKeys(Change& change, const api::SiteRollKms& request)
{
    change.eraseSecret(secrets::sakkeMaster);
    change.eraseSecret(secrets::eccsiMaster);
    Kms::createSecrets(change);
    QStringList replaced{"KMS master secrets"};
    if (request.tokenKey) {
        change.eraseSecret(secrets::tokenSigningKey);
        change.putSecret(secrets::tokenSigningKey, documents::TokenSigner::generate(change.random()).privateKey());
        replaced.append("token key");
    }
    if (request.tlsAuthority) {
        replaceAuthority(change);
        replaced.append("TLS authority");
        change.warn("Consoles, handsets and servers go on working, but trust the old authority until they are given "
                    "the new ca.pem.");
    }
    change.warn(request.tlsAuthority
                    ? "Make a new backup: radios will not trust a site that is restored from an earlier one."
                    : "Make a new backup: an earlier one would bring the old secrets back.");
    QString summary = QString("The site's %1 are replaced.").arg(listed(replaced));
    if (request.groupKeys) {
        scheduleEveryKey(change, change.now() + timeToReconnect);
        summary +=
            QString(" New group keys and seeds take over in %1.").arg(counted(timeToReconnect.count(), "minute"));
    }
    change.describe(change.domain(), summary);
}

api::RollReport rollKms(Change& change, const api::SiteRollKms& request)
{
    const SiteState& state = change.state();
    api::RollReport report;
    report.radiosReconnecting = static_cast<int>(state.radioConnections().size());
    Policy policy = state.policy();
    ++policy.keysEdition;
    change.put(policy);
    endEveryRadioConnection(change);
    for (const auto partners = state.partners(); const auto& [domain, partner] : partners) {
        renewSpkAfterRoll(change, partner);
    }
    warnOfIdentityKeys(change);
    warnOfOtherSystems(change);
    replaceOwnKeys(change, request);
    return report;
}

} // namespace

void answerRollKms(const Invocation& in, const api::SiteRollKms& request)
{
    const api::Answer answer = answerChange<api::SiteRollKms>(
        in.site, in.caller, in.call.preview, [&request](Change& change) { return rollKms(change, request); });
    logFailure("Publishing the TLS authority", [&in] { publishAuthority(in.site.ledger); });
    in.done(answer);
}

} // namespace muster::site
