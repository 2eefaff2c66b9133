#include "site/rules/users/enrolment.h"

#include "base/byte_reader.h"
#include "documents/files/enrolment.h"
#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/tls_certificates.h"

namespace muster::site {
namespace {

crypto::SecretBytes storedFormOf(const documents::Enrolment& enrolment)
{
    const documents::TransportKeys& keys = enrolment.transportKeys;
    crypto::SecretBytes stored(crypto::sha256(enrolment.clientSecret.reveal()));
    stored.append(keys.trk.reveal());
    stored.append(keys.trkId.bytes());
    if (keys.ink) {
        stored.append(keys.ink->reveal());
        stored.append(keys.inkId.bytes());
    }
    return stored;
}

documents::Enrolment::Site siteAsRadiosKnowIt(const Ledger& ledger)
{
    const Identities& identities = ledger.identities();
    return {.domain = identities.host,
            .nodes = addressesOf(ledger),
            .caPem = authoritiesForRadios(ledger),
            .kmsUri = identities.kms,
            .gmsIdentity = identities.gms,
            .serverIdentity = identities.server,
            .cmsIdentity = identities.cms};
}

QList<UserId> usersWithoutRadios(const SiteState& state)
{
    QList<UserId> users;
    for (const auto& [id, user] : state.users()) {
        if (!user.lockedOut &&
            std::ranges::all_of(state.radiosOf(id), [&](RadioNumber radio) { return state.radio(radio)->isVoid; })) {
            users.append(id);
        }
    }
    std::ranges::sort(users, std::less{});
    return users;
}

api::PrivateFile enrol(Change& change, const User& user, const documents::Enrolment::Site& site)
{
    if (user.lockedOut) {
        fail(ErrorCode::Forbidden, QString("%1 is locked out.").arg(user.name), "Reinstate the user first.");
    }
    documents::Enrolment enrolment{.user = user.id,
                                   .name = user.name,
                                   .clientId = documents::freshClientId(change.random()),
                                   .clientSecret = change.random().secret<documents::ClientSecret>(),
                                   .transportKeys = documents::TransportKeys::generate(change.random()),
                                   .site = site};
    for (const Service service : allServices) {
        enrolment.serviceIds[service] = user.idFor(service);
    }
    const RadioNumber number = change.nextRadioNumber();
    // A radio tries its nodes in order, so this spreads a fleet over them.
    std::vector<documents::Enrolment::Node>& nodes = enrolment.site.nodes;
    std::ranges::rotate(nodes, nodes.begin() + number.value % std::ssize(nodes));
    change.put(Radio{.number = number,
                     .user = user.id,
                     .clientId = QString::fromStdString(enrolment.clientId),
                     .enrolled = change.now()});
    change.putSecret(secrets::of(number), storedFormOf(enrolment));

    const QString stem = user.id.userPart();
    return {(stem.startsWith(u'.') ? u'_' + stem : stem) + ".radio", documents::writeEnrolment(enrolment).reveal()};
}

} // namespace

RadioCredentials credentialsOf(const Ledger& ledger, RadioNumber radio)
{
    const crypto::SecretBytes stored = ledger.storage().secret(secrets::of(radio));
    ByteReader reader(stored.reveal(), "A radio's stored credentials");
    RadioCredentials credentials;
    std::ranges::copy(reader.take(credentials.clientSecretHash.size()), credentials.clientSecretHash.begin());
    credentials.transportKeys.trk = mikey::TransportKey(reader.take(mikey::TransportKey::size));
    credentials.transportKeys.trkId = mikey::KeyId(reader.u32());
    if (!reader.atEnd()) {
        credentials.transportKeys.ink = mikey::IntegrityKey(reader.take(mikey::IntegrityKey::size));
        credentials.transportKeys.inkId = mikey::KeyId(reader.u32());
    }
    return credentials;
}

int voidRadiosOf(Change& change, const UserId& user)
{
    int count = 0;
    for (const RadioNumber number : change.state().radiosOf(user)) {
        if (Radio radio = *change.state().radio(number); std::exchange(radio.awaitsApproval, false)) {
            change.put(radio);
        } else if (!radio.isVoid) {
            radio.isVoid = true;
            change.put(radio);
            change.eraseSecret(secrets::of(number));
            ++count;
        }
    }
    return count;
}

api::FileReport enrolUsers(Change& change, const api::UserEnrol& request)
{
    if (request.all == !request.users.isEmpty()) {
        fail(ErrorCode::InvalidValue, "Enrolment takes either some users or all who have no radio.",
             "Give one of the two.");
    }
    const QList<UserId> users =
        request.all ? usersWithoutRadios(change.state()) : findUsers(change.ledger(), request.users);
    const documents::Enrolment::Site site = siteAsRadiosKnowIt(change.ledger());
    api::FileReport report;
    for (const UserId& user : users) {
        report.files.push_back(enrol(change, *change.state().user(user), site));
    }
    const QString names = listed(namesOf(change.state(), users));
    change.describe(names,
                    users.isEmpty()
                        ? "Every user has a radio already."
                        : QString("One radio%1 is enrolled for %2.").arg(users.size() > 1 ? " each" : "", names));
    return report;
}

} // namespace muster::site
