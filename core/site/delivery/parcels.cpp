#include "site/delivery/parcels.h"

#include "documents/service_names.h"
#include "transport/sip_fields.h"

namespace muster::site {
namespace {

// The standard lists all of a user regroup's members to each of them, which grows with the square of their number.
constexpr qsizetype mostUsersInNotice = 100;

// A removal may go under any CSK, since the radio may have left every group of the regroup's service.
Service serviceOfNotice(const Session& session, const Regroup& regroup)
{
    return session.bindings.contains(regroup.service) ? regroup.service : session.bindings.begin()->first;
}

client::BodyParts bodyOf(const Parcel& parcel, crypto::Random& random)
{
    const auto encryption = parcel.keys ? documents::Encryption(*parcel.keys, random) : documents::Encryption();
    client::BodyParts parts;
    const documents::ServiceNames& names = documents::serviceNames(parcel.info.service);
    if (parcel.regroup || parcel.challenge) {
        parts.push_back(
            {.contentType = std::string(names.infoType), .content = documents::writeInfoBody(parcel.info, encryption)});
    }
    if (parcel.regroup) {
        parts.push_back({.contentType = std::string(names.regroupType),
                         .content = documents::writeRegroupBody(*parcel.regroup, encryption)});
    } else if (const auto& challenge = parcel.challenge) {
        media::Talker talker(challenge->key, challenge->talker, mikey::CryptoSession::McpttGroup, random);
        parts.push_back({.contentType = std::string(documents::media::radioCheck),
                         .transferEncoding = "base64",
                         .content = toBase64(talker.protectMedia(challenge->payload))});
    } else {
        parts.push_back({.contentType = std::string(documents::media::xcapDiff),
                         .content = documents::writeXcapDiff(parcel.diff, encryption)});
    }
    return parcel.keys ? client::withSignatures(std::move(parts), *parcel.keys) : parts;
}

transport::SipMessage noticeRequest(const Ledger& ledger, const Session& session, const client::BodyParts& body)
{
    const Service service = *documents::serviceOfInfoType(body.front().contentType);
    const documents::ServiceNames& names = documents::serviceNames(service);
    const std::string& server = ledger.identities().server;
    transport::SipMessage message = transport::sipRequest("MESSAGE", session.address, server);
    message.headers.add("Accept-Contact", "*;" + std::string(names.featureTag) + ";require;explicit");
    message.headers.add("Accept-Contact", "*;" + documents::icsiFeatureTag(service) + ";require;explicit");
    message.headers.add("P-Asserted-Identity", transport::nameAddr(server));
    message.headers.add("P-Asserted-Service", std::string(names.icsi));
    return message;
}

transport::SipMessage notifyRequest(Subscription& subscription, const Errand& errand, Instant now)
{
    const std::int64_t left = std::max<std::int64_t>(0, unixSeconds(subscription.expires) - unixSeconds(now));
    transport::SipMessage message = subscription.dialog.request("NOTIFY");
    message.headers.add("Event", "xcap-diff");
    message.headers.add("Subscription-State", errand.ending.empty() ? "active;expires=" + std::to_string(left)
                                                                    : "terminated;reason=" + errand.ending);
    return message;
}

} // namespace

Packer::Packer(const Ledger& ledger, Instant time)
    : m_ledger(ledger), m_xcapRoot(ledger.httpsUrl() + std::string(documents::xcapRootPath)), m_envelopes(ledger, time)
{
}

Parcel Packer::pack(const Session& session, const Errand& errand)
{
    if (errand.isNotify()) {
        return packNotification(session, errand);
    }
    return errand.kind == Errand::Kind::Notice ? packNotice(session, errand) : packCheck(session, errand);
}

Parcel Packer::packCheck(const Session& session, const Errand& errand)
{
    const SiteState& state = m_ledger.state();
    const KeyNumber key = errand.challenge.key;
    if (!m_mediaKeys.contains(key)) {
        m_mediaKeys[key] = mediaKeyOf(m_ledger, *state.key(key));
    }
    const auto& [service, binding] = *session.bindings.begin();
    return {.keys = binding.keys,
            .info = {.service = service,
                     .requestUri = state.user(state.radio(errand.radio)->user)->idFor(service).utf8(),
                     .callingGroup = errand.subject},
            .challenge = Parcel::Challenge{m_mediaKeys[key], m_ledger.identities().server, errand.challenge.payload}};
}

Parcel Packer::packNotification(const Session& session, const Errand& errand)
{
    Parcel parcel{.keys = session.subscriptions.at(errand.dialogId).keys, .diff = errand.diff};
    parcel.diff.xcapRoot = m_xcapRoot;
    if (errand.kind == Errand::Kind::Keys) {
        const SiteState& state = m_ledger.state();
        const User& user = *state.user(state.radio(errand.radio)->user);
        for (const KeyNumber key : errand.owed.withdraw + errand.owed.give) {
            parcel.envelopes.push_back(m_envelopes.to(user, key));
            parcel.diff.elements.front().gktps.push_back(
                {.id = std::to_string(key.value), .activation = parcel.envelopes.back().parameters.activation});
        }
    }
    return parcel;
}

Parcel Packer::packNotice(const Session& session, const Errand& errand)
{
    const SiteState& state = m_ledger.state();
    const Regroup& regroup = *state.regroup(errand.subject);
    const User& user = *state.user(state.radio(errand.radio)->user);
    const Service service = serviceOfNotice(session, regroup);
    Parcel parcel{.keys = session.bindings.at(service).keys,
                  .regroup = documents::RegroupBody{.service = service,
                                                    .action = documents::RegroupBody::Action::Remove,
                                                    .regroup = regroup.id,
                                                    .preconfiguredGroup = regroup.preconfigured},
                  .info = {.service = service, .requestUri = user.idFor(service).utf8()}};
    if (errand.owed.give.isEmpty()) {
        return parcel;
    }

    documents::RegroupBody& body = *parcel.regroup;
    body.action = documents::RegroupBody::Action::Create;
    body.name = regroup.name;
    body.groups = {regroup.groups.begin(), regroup.groups.end()};
    if (body.groups.empty()) {
        for (const UserId& id : regroup.users.size() <= mostUsersInNotice ? regroup.users : QSet{user.id}) {
            body.users.push_back(state.user(id)->idFor(service));
        }
    }
    if (const Key& key = *state.key(errand.owed.give.first()); key.kind == KeyKind::Seed) {
        if (!m_seeds.contains(key.number)) {
            m_seeds[key.number] = seedOf(m_ledger, key.number);
        }
        body.seed = m_seeds[key.number];
        body.rgkId = mikey::RgkId(key.id);
        body.gmkId = mikey::GmkId(state.key(key.base)->id);
    }
    return parcel;
}

std::vector<client::BodyParts> sealParcels(std::vector<Parcel> parcels, const mikey::Sealer& sealer,
                                           const mikey::KmsCertificate& kms, crypto::Random& random)
{
    std::vector<mikey::Envelope> envelopes;
    for (Parcel& parcel : parcels) {
        std::ranges::move(parcel.envelopes, std::back_inserter(envelopes));
    }
    std::vector<Bytes> messages = sealer.seal(envelopes, kms, random);

    std::vector<client::BodyParts> bodies;
    auto message = messages.begin();
    for (Parcel& parcel : parcels) {
        for (std::size_t i = 0; i < parcel.envelopes.size(); ++i) {
            parcel.diff.elements.front().gktps[i].message = std::move(*message++);
        }
        bodies.push_back(bodyOf(parcel, random));
    }
    return bodies;
}

std::optional<transport::SipMessage> requestFor(const Ledger& ledger, Session& session, const Errand& errand,
                                                const client::BodyParts& body)
{
    const auto subscription = session.subscriptions.find(errand.dialogId);
    if (errand.isNotify() && subscription == session.subscriptions.end()) {
        return std::nullopt;
    }
    transport::SipMessage message = !errand.isNotify() ? noticeRequest(ledger, session, body)
                                                       : notifyRequest(subscription->second, errand, ledger.now());
    transport::setBodyParts(message, body);
    return message;
}

} // namespace muster::site
