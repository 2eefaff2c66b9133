#include "site/rules/users/enrolment.h"

#include "base/byte_reader.h"
#include "documents/files/enrolment.h"
#include "model/radio_use.h"
#include "site/ledger/log.h"
#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/rules/users/alarms.h"

namespace muster::site {
namespace {

crypto::SecretBytes storedFormOf(const RadioCredentials& credentials)
{
    const documents::TransportKeys& keys = credentials.transportKeys;
    crypto::SecretBytes stored(credentials.clientSecretHash);
    stored.append(keys.trk.reveal());
    stored.append(keys.trkId.bytes());
    if (keys.ink) {
        stored.append(keys.ink->reveal());
        stored.append(keys.inkId.bytes());
    }
    if (credentials.deviceSecretHash) {
        stored.append(*credentials.deviceSecretHash);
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

QList<UserId> usersWithoutRadios(const SiteState& state, Instant now)
{
    const auto isGone = [&](RadioNumber radio) {
        return state.radio(radio)->isVoid || hasRunOut(*state.radio(radio), now);
    };
    QList<UserId> users;
    for (const auto& [id, user] : state.users()) {
        if (!user.lockedOut && std::ranges::all_of(state.radiosOf(id), isGone)) {
            users.append(id);
        }
    }
    std::ranges::sort(users, std::less{});
    return users;
}

void voidRadio(Change& change, Radio radio)
{
    radio.isVoid = true;
    change.eraseSecret(secrets::of(radio.number));
    change.put(std::move(radio));
}

// A member's state is the worst of its radios, so a file that can never be used would keep it pending.
void voidFilesThatRanOut(Change& change, const UserId& user)
{
    for (const Radio* radio : radiosInUse(change.state(), user)) {
        if (hasRunOut(*radio, change.settledTime())) {
            voidRadio(change, *radio);
        }
    }
}

void noteFirstUse(Ledger& ledger, RadioNumber number, const std::optional<crypto::Digest>& deviceSecretHash)
{
    const auto isNews = [&] {
        const Radio* radio = ledger.state().radio(number);
        return radio != nullptr && !radio->isVoid && !hasRunOut(*radio, ledger.now()) &&
               (radio->isUnused || (deviceSecretHash && !radio->isBound));
    };
    if (!isNews()) {
        return;
    }
    // Another node may have bound the radio meanwhile.
    const WriteLock writeLock(ledger);
    if (!isNews()) {
        return;
    }
    Change change(ledger);
    Radio radio = *ledger.state().radio(number);
    radio.wasUsedUnbound = radio.wasUsedUnbound || (radio.isUnused && !deviceSecretHash);
    radio.isUnused = false;
    if (deviceSecretHash) {
        RadioCredentials credentials = credentialsOf(ledger, number);
        credentials.deviceSecretHash = deviceSecretHash;
        change.putSecret(secrets::of(number), storedFormOf(credentials));
        radio.isBound = true;
    }
    change.put(std::move(radio));
    change.commitUnaudited();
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
                     .enrolled = change.ledger().believedTime(),
                     .isUnused = true});
    change.putSecret(secrets::of(number),
                     storedFormOf({crypto::sha256(enrolment.clientSecret.reveal()), enrolment.transportKeys}));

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
    // An InK with its ID is longer than a hash.
    if (reader.remaining() > sizeof(crypto::Digest)) {
        credentials.transportKeys.ink = mikey::IntegrityKey(reader.take(mikey::IntegrityKey::size));
        credentials.transportKeys.inkId = mikey::KeyId(reader.u32());
    }
    if (!reader.atEnd()) {
        std::ranges::copy(reader.take(sizeof(crypto::Digest)), credentials.deviceSecretHash.emplace().begin());
    }
    return credentials;
}

void claimEnrolment(Ledger& ledger, RadioNumber number, const std::optional<crypto::Digest>& deviceSecretHash,
                    const QString& source)
{
    if (const Radio* known = ledger.state().radio(number);
        known != nullptr && known->wasUsedUnbound && !known->isBound && deviceSecretHash) {
        raiseAlarm(ledger, known->user, AlarmKind::TwoClaimants, source);
    }
    noteFirstUse(ledger, number, deviceSecretHash);
    const Radio* radio = ledger.state().radio(number);
    if (radio == nullptr || radio->isVoid) {
        fail(ErrorCode::Unauthenticated, "The enrolment is void.");
    }
    if (radio->isUnused) {
        fail(ErrorCode::Unauthenticated,
             QString("The enrolment file has expired, since it was not used within %1.")
                 .arg(durationText(lifeOfUnusedEnrolment)),
             "Enrol the radio anew.");
    }
    const std::optional<crypto::Digest> bound = credentialsOf(ledger, number).deviceSecretHash;
    if (bound && !(deviceSecretHash && crypto::equalInConstantTime(*bound, *deviceSecretHash))) {
        logFailure("Raising an alarm", [&] { raiseAlarm(ledger, radio->user, AlarmKind::TwoClaimants, source); });
        fail(ErrorCode::Unauthenticated, "The enrolment file belongs to the radio that first used it.",
             "If the file was copied, or the radio has lost its .device file, lock the member out, reinstate it and "
             "enrol it anew.");
    }
}

void keepUnusedEnrolments(Change& change, Instant knownUntil)
{
    for (const auto& [number, known] : change.state().all<Radio>()) {
        if (known.isUnused && !known.isVoid && !hasRunOut(known, knownUntil)) {
            Radio radio = known;
            radio.isUnused = false;
            change.put(std::move(radio));
        }
    }
}

int voidRadiosOf(Change& change, const UserId& user)
{
    int count = 0;
    for (const RadioNumber number : change.state().radiosOf(user)) {
        if (Radio radio = *change.state().radio(number); std::exchange(radio.awaitsApproval, false)) {
            change.put(radio);
        } else if (!radio.isVoid) {
            voidRadio(change, radio);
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
    const QList<UserId> users = request.all ? usersWithoutRadios(change.state(), change.settledTime())
                                            : findUsers(change.ledger(), request.users);
    const documents::Enrolment::Site site = siteAsRadiosKnowIt(change.ledger());
    api::FileReport report;
    QList<UserId> withRadios;
    for (const UserId& user : users) {
        voidFilesThatRanOut(change, user);
        if (hasRadio(change.state(), user, change.settledTime())) {
            const Alarm* standing = change.state().find<Alarm>({user, AlarmKind::FurtherRadio});
            change.put(standing != nullptr ? *standing
                                           : Alarm{user, AlarmKind::FurtherRadio, change.now(),
                                                   "enrolled by " + change.operatorName()});
            withRadios.append(user);
        }
        report.files.push_back(enrol(change, *change.state().user(user), site));
    }
    const QString names = listed(namesOf(change.state(), users));
    const QString alarm = withRadios.isEmpty() ? QString()
                                               : QString("; the further radio of %1 raises an alarm on every console")
                                                     .arg(listed(namesOf(change.state(), withRadios)));
    change.describe(
        names, users.isEmpty()
                   ? "Every user has a radio already."
                   : QString("One radio%1 is enrolled for %2%3.").arg(users.size() > 1 ? " each" : "", names, alarm));
    return report;
}

} // namespace muster::site
