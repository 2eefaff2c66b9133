#include "site/services/delivery/sealing_jobs.h"

#include "documents/common/dialects.h"
#include "documents/common/service_names.h"
#include "model/signalling.h"
#include "site/services/sip/subscribing.h"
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

Bytes packetOf(const Parcel::Challenge& challenge, crypto::Random& random)
{
    if (const auto* key = std::get_if<media::SignallingKey>(&challenge.key)) {
        return challenge.asData ? media::protectData(*key, challenge.payload, *challenge.asData, random)
                                : media::protectControl(*key, challenge.payload, random);
    }
    return media::Talker(std::get<media::MediaKey>(challenge.key), challenge.talker, mikey::CryptoSession::McpttGroup,
                         random)
        .protectMedia(challenge.payload);
}

transport::BodyPart base64Part(std::string_view type, ByteView content)
{
    return {.contentType = std::string(type), .transferEncoding = "base64", .content = toBase64(content)};
}

client::BodyParts partsOfDownload(const Parcel::Download& download, const documents::Encryption& encryption)
{
    if (!download.usage) {
        return {base64Part(documents::media::mikey, download.sealed)};
    }
    const std::optional<documents::Announcement>& bearer = download.usage->announcement;
    return {{.contentType = std::string(documents::media::mbmsUsage),
             .content = documents::writeMbmsUsage(*download.usage, encryption)},
            bearer ? transport::BodyPart{.contentType = std::string(documents::media::sdp),
                                         .content = documents::writeBearerSdp(*bearer, download.sealed)}
                   : base64Part(documents::media::mikey, download.sealed)};
}

client::BodyParts bodyOf(const Parcel& parcel, crypto::Random& random)
{
    const auto encryption = parcel.keys ? documents::Encryption(*parcel.keys, random) : documents::Encryption();
    client::BodyParts parts;
    const documents::ServiceNames& names = documents::serviceNames(parcel.info.service);
    if (!parcel.info.requestUri.empty()) {
        parts.push_back(
            {.contentType = std::string(names.infoType), .content = documents::writeInfoBody(parcel.info, encryption)});
    }
    if (parcel.regroup) {
        parts.push_back({.contentType = std::string(names.regroupType),
                         .content = documents::writeRegroupBody(*parcel.regroup, encryption)});
    } else if (parcel.challenge) {
        parts.push_back(base64Part(documents::media::radioCheck, packetOf(*parcel.challenge, random)));
    } else if (parcel.download) {
        std::ranges::move(partsOfDownload(*parcel.download, encryption), std::back_inserter(parts));
    } else if (parcel.affiliations) {
        parts.push_back({.contentType = std::string(documents::media::affiliation),
                         .content = documents::writeAffiliationBody(*parcel.affiliations, encryption)});
    } else {
        parts.push_back({.contentType = std::string(documents::media::xcapDiff),
                         .content = documents::writeXcapDiff(parcel.diff, encryption)});
    }
    return parcel.keys ? client::withSignatures(std::move(parts), *parcel.keys) : parts;
}

// Moves the envelopes of these parcels into one batch, and the messages back.
void sealEnvelopes(const std::vector<Parcel*>& parcels, const mikey::SealerSet& sealer,
                   const mikey::KmsCertificate& kms, crypto::Random& random)
{
    std::vector<mikey::Envelope> envelopes;
    for (Parcel* parcel : parcels) {
        std::ranges::move(parcel->envelopes, std::back_inserter(envelopes));
    }
    std::vector<Bytes> messages = sealer.seal(envelopes, kms, random);
    auto message = messages.begin();
    for (Parcel* parcel : parcels) {
        if (parcel->download && !parcel->envelopes.empty()) {
            parcel->download->sealed = std::move(*message++);
        }
        for (documents::XcapDiff::Element& element : parcel->diff.elements) {
            for (documents::Gktp& gktp : element.gktps) {
                gktp.message = std::move(*message++);
            }
        }
    }
}

} // namespace

Sealers::Sealers(Kms& kms, const std::vector<Parcel>& parcels)
{
    for (const Parcel& parcel : parcels) {
        for (const mikey::Envelope& envelope : parcel.envelopes) {
            if (parcel.download) {
                server.add(envelope.style, kms.serverSealer(envelope.time, envelope.style));
            } else {
                gms.add(envelope.style, kms.gmsSealer(envelope.time, envelope.style));
            }
        }
    }
}

Packer::Packer(const Ledger& ledger, Instant time)
    : m_ledger(ledger),
      m_time(time),
      m_xcapRoot(ledger.httpsUrl() + std::string(documents::xcapRootPath)),
      m_envelopes(ledger, time)
{
}

Parcel Packer::pack(const Session& session, const Errand& errand)
{
    if (errand.isNotify()) {
        Parcel parcel = packNotification(session, errand);
        // An enrolment file names the GMS by its SIP URI, whatever the dialect.
        if (session.token.radio != RadioNumber()) {
            for (mikey::Envelope& envelope : parcel.envelopes) {
                envelope.style.namesGmsByXcapRoot = false;
            }
        }
        return parcel;
    }
    if (errand.kind == Errand::Kind::Download) {
        return packDownload(session, errand);
    }
    return errand.kind == Errand::Kind::Notice ? packNotice(session, errand) : packCheck(session, errand);
}

Parcel Packer::packCheck(const Session& session, const Errand& errand)
{
    const SiteState& state = m_ledger.state();
    const Key& key = *state.key(errand.challenge.key);
    const auto& [service, binding] = *session.bindings.begin();
    Parcel parcel{
        .keys = binding.keys,
        .info = {.service = service, .requestUri = state.user(state.radio(errand.radio)->user)->idFor(service).utf8()}};
    Parcel::Challenge& challenge = parcel.challenge.emplace();
    challenge.payload = errand.challenge.payload;
    if (key.kind == KeyKind::Musik || key.kind == KeyKind::Csk) {
        challenge.key = secretOf(m_ledger, key);
        if (const Group* group = state.group(groupSegregatedBy(key.owner));
            group != nullptr && group->services.first() == Service::Mcdata) {
            challenge.asData = m_time;
        }
        return parcel;
    }
    if (!m_mediaKeys.contains(key.number)) {
        m_mediaKeys[key.number] = mediaKeyOf(m_ledger, key);
    }
    challenge.key = m_mediaKeys[key.number];
    challenge.talker = m_ledger.identities().server;
    parcel.info.callingGroup = errand.subject;
    return parcel;
}

Parcel Packer::packDownload(const Session& session, const Errand& errand)
{
    const SiteState& state = m_ledger.state();
    const User& receiver = *state.user(state.radio(errand.radio)->user);
    const std::string user = receiver.idFor(errand.service).utf8();
    Parcel parcel{.download = Parcel::Download()};
    if (isCskOwner(errand.subject)) {
        const media::SignallingKey csk = secretOf(m_ledger, *state.key(errand.owed.give.first()));
        parcel.envelopes.push_back(
            {user, csk.key, csk.id, csk.rand, m_time, {}, documents::rulesOf(receiver.dialect).style});
        return parcel;
    }
    parcel.keys = session.bindings.at(errand.service).keys;
    documents::MbmsUsage& usage = parcel.download->usage.emplace();
    if (const std::optional<MbmsBearer>& bearer = errand.bearer) {
        parcel.info.requestUri = user;
        usage.announcement = {bearer->tmgi.toStdString(),
                              {bearer->areas.begin(), bearer->areas.end()},
                              bearer->address.toStdString(),
                              bearer->port};
    } else {
        usage.musikFor = groupSegregatedBy(errand.subject);
    }
    for (const KeyNumber key : errand.owed.give + errand.owed.withdraw) {
        parcel.envelopes.push_back(m_envelopes.to(user, receiver.dialect, key));
    }
    return parcel;
}

Parcel Packer::packNotification(const Session& session, const Errand& errand)
{
    const SiteState& state = m_ledger.state();
    Parcel parcel{.keys = session.subscriptions.at(errand.dialogId).keys,
                  .diff = errand.diff,
                  .affiliations = errand.affiliations};
    parcel.diff.xcapRoot = m_xcapRoot;
    auto element = parcel.diff.elements.begin();
    for (const auto& [group, keys] : errand.keysOfElements) {
        for (const KeyNumber key : keys) {
            const GroupId& owner = state.key(key)->owner;
            parcel.envelopes.push_back(m_envelopes.to(*state.user(session.user), key));
            element->gktps.push_back({.id = std::to_string(key.value),
                                      .activation = parcel.envelopes.back().parameters.activation,
                                      .temporaryGroup = owner != group ? owner : GroupId()});
        }
        ++element;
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

std::vector<client::BodyParts> sealParcels(std::vector<Parcel> parcels, const Sealers& sealers,
                                           const mikey::KmsCertificate& kms, crypto::Random& random)
{
    std::vector<Parcel*> ofGms;
    std::vector<Parcel*> ofServer;
    for (Parcel& parcel : parcels) {
        (parcel.download ? ofServer : ofGms).push_back(&parcel);
    }
    sealEnvelopes(ofGms, sealers.gms, kms, random);
    sealEnvelopes(ofServer, sealers.server, kms, random);
    std::vector<client::BodyParts> bodies;
    bodies.reserve(parcels.size());
    for (const Parcel& parcel : parcels) {
        bodies.push_back(bodyOf(parcel, random));
    }
    return bodies;
}

transport::SipMessage messageTo(const Ledger& ledger, const Session& session, Service service)
{
    const documents::ServiceNames& names = documents::serviceNames(service);
    const std::string& server = ledger.identities().server;
    transport::SipMessage message = transport::sipRequest("MESSAGE", session.address, server);
    message.headers.add("Accept-Contact", "*;" + std::string(names.featureTag) + ";require;explicit");
    message.headers.add("Accept-Contact", "*;" + documents::icsiFeatureTag(service) + ";require;explicit");
    message.headers.add("P-Asserted-Identity", transport::nameAddr(server));
    message.headers.add("P-Asserted-Service", std::string(names.icsi));
    return message;
}

std::optional<transport::SipMessage> requestFor(const Ledger& ledger, Session& session, const Errand& errand,
                                                const client::BodyParts& body)
{
    const auto subscription = session.subscriptions.find(errand.dialogId);
    if (errand.isNotify() && subscription == session.subscriptions.end()) {
        return std::nullopt;
    }
    transport::SipMessage message =
        !errand.isNotify() ? messageTo(ledger, session,
                                       documents::serviceOfInfoType(body.front().contentType).value_or(errand.service))
                           : notifyRequest(subscription->second, errand.ending, ledger.now());
    transport::setBodyParts(message, body);
    return message;
}

} // namespace muster::site
