#include "site/services/delivery/sealing_jobs.h"

#include "documents/common/dialects.h"
#include "documents/common/service_names.h"
#include "site/services/sip/subscribing.h"
#include "transport/sip_message.h"

namespace muster::site {
namespace {

// The standard lists all of a user regroup's members to each of them, which grows with the square of their number.
constexpr qsizetype mostUsersInNotice = 100;

// A removal may go under any CSK, since the radio may have left every group of the regroup's service.
Service serviceOfNotice(const RadioSession& session, const Regroup& regroup)
{
    return session.bindings.contains(regroup.service) ? regroup.service : session.bindings.begin()->first;
}

Bytes packetOf(const SealingJob::Challenge& challenge, crypto::Random& random)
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

client::BodyParts partsOfDownload(const SealingJob::Download& download, const documents::Encryption& encryption)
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

client::BodyParts bodyOf(const SealingJob& job, crypto::Random& random)
{
    const auto encryption = job.keys ? documents::Encryption(*job.keys, random) : documents::Encryption();
    client::BodyParts parts;
    const documents::ServiceNames& names = documents::serviceNames(job.info.service);
    if (!job.info.requestUri.empty()) {
        parts.push_back(
            {.contentType = std::string(names.infoType), .content = documents::writeInfoBody(job.info, encryption)});
    }
    if (job.regroup) {
        parts.push_back({.contentType = std::string(names.regroupType),
                         .content = documents::writeRegroupBody(*job.regroup, encryption)});
    } else if (job.challenge) {
        parts.push_back(base64Part(documents::media::radioCheck, packetOf(*job.challenge, random)));
    } else if (job.download) {
        std::ranges::move(partsOfDownload(*job.download, encryption), std::back_inserter(parts));
    } else if (job.affiliations) {
        parts.push_back({.contentType = std::string(documents::media::affiliation),
                         .content = documents::writeAffiliationBody(*job.affiliations, encryption)});
    } else {
        parts.push_back({.contentType = std::string(documents::media::xcapDiff),
                         .content = documents::writeXcapDiff(job.diff, encryption)});
    }
    return job.keys ? client::withSignatures(std::move(parts), *job.keys) : parts;
}

// Seals the envelopes of these jobs in one batch, and puts each I_MESSAGE back in its job.
void sealEnvelopes(const std::vector<SealingJob*>& jobs, const mikey::SealerSet& sealer,
                   const mikey::KmsCertificate& kms, crypto::Random& random)
{
    std::vector<mikey::Envelope> envelopes;
    for (SealingJob* job : jobs) {
        std::ranges::move(job->envelopes, std::back_inserter(envelopes));
    }
    std::vector<Bytes> messages = sealer.seal(envelopes, kms, random);
    auto message = messages.begin();
    for (SealingJob* job : jobs) {
        if (job->download && !job->envelopes.empty()) {
            job->download->sealed = std::move(*message++);
        }
        for (documents::XcapDiff::Element& element : job->diff.elements) {
            for (documents::Gktp& gktp : element.gktps) {
                gktp.message = std::move(*message++);
            }
        }
    }
}

} // namespace

Sealers::Sealers(Kms& kms, const std::vector<SealingJob>& jobs)
{
    for (const SealingJob& job : jobs) {
        for (const mikey::Envelope& envelope : job.envelopes) {
            if (job.download) {
                server.add(envelope.style, kms.serverSealer(envelope.time, envelope.style));
            } else {
                gms.add(envelope.style, kms.gmsSealer(envelope.time, envelope.style));
            }
        }
    }
}

SealingJobBuilder::SealingJobBuilder(const Ledger& ledger, Instant time)
    : m_ledger(ledger),
      m_time(time),
      m_xcapRoot(ledger.storage().httpsUrl() + std::string(documents::xcapRootPath)),
      m_envelopes(ledger, time)
{
}

SealingJob SealingJobBuilder::build(const RadioSession& session, const OutgoingMessage& outgoing)
{
    if (outgoing.isNotify()) {
        SealingJob job = buildNotification(session, outgoing);
        // An enrolment file names the GMS by its SIP URI, whatever the dialect.
        if (session.token.radio != RadioNumber()) {
            for (mikey::Envelope& envelope : job.envelopes) {
                envelope.style.namesGmsByXcapRoot = false;
            }
        }
        return job;
    }
    if (outgoing.kind == OutgoingMessage::Kind::Download) {
        return buildDownload(session, outgoing);
    }
    return outgoing.kind == OutgoingMessage::Kind::Notice ? buildNotice(session, outgoing)
                                                          : buildCheck(session, outgoing);
}

SealingJob SealingJobBuilder::buildCheck(const RadioSession& session, const OutgoingMessage& outgoing)
{
    const SiteState& state = m_ledger.state();
    const Key& key = *state.key(outgoing.challenge.key);
    const auto& [service, binding] = *session.bindings.begin();
    SealingJob job{
        .keys = binding.keys,
        .info = documents::InfoBody{
            .service = service, .requestUri = state.user(state.radio(outgoing.radio)->user)->idFor(service).utf8()}};
    SealingJob::Challenge& challenge = job.challenge.emplace();
    challenge.payload = outgoing.challenge.payload;
    if (key.kind == KeyKind::Musik || key.kind == KeyKind::Csk) {
        challenge.key = secretOf(m_ledger, key);
        if (const Group* group = state.group(key.owner.servedGroup());
            group != nullptr && group->services.first() == Service::Mcdata) {
            challenge.asData = m_time;
        }
        return job;
    }
    if (!m_mediaKeys.contains(key.number)) {
        m_mediaKeys[key.number] = mediaKeyOf(m_ledger, key);
    }
    challenge.key = m_mediaKeys[key.number];
    challenge.talker = m_ledger.identities().server;
    job.info.callingGroup = outgoing.subject.group();
    return job;
}

SealingJob SealingJobBuilder::buildDownload(const RadioSession& session, const OutgoingMessage& outgoing)
{
    const SiteState& state = m_ledger.state();
    const User& receiver = *state.user(state.radio(outgoing.radio)->user);
    const std::string user = receiver.idFor(outgoing.service).utf8();
    SealingJob job{.download = SealingJob::Download()};
    if (outgoing.subject.isCsk()) {
        const media::SignallingKey csk = secretOf(m_ledger, *state.key(outgoing.owed.give.first()));
        job.envelopes.push_back(
            {user, csk.key, csk.id, csk.rand, m_time, {}, documents::rulesOf(receiver.dialect).style});
        return job;
    }
    job.keys = session.bindings.at(outgoing.service).keys;
    documents::MbmsUsage& usage = job.download->usage.emplace();
    if (const std::optional<MbmsBearer>& bearer = outgoing.bearer) {
        job.info.requestUri = user;
        usage.announcement = {bearer->tmgi.toStdString(),
                              {bearer->areas.begin(), bearer->areas.end()},
                              bearer->address.toStdString(),
                              bearer->port};
    } else {
        usage.musikFor = outgoing.subject.servedGroup();
    }
    for (const KeyNumber key : outgoing.owed.give + outgoing.owed.withdraw) {
        job.envelopes.push_back(m_envelopes.to(user, receiver.dialect, key));
    }
    return job;
}

SealingJob SealingJobBuilder::buildNotification(const RadioSession& session, const OutgoingMessage& outgoing)
{
    const SiteState& state = m_ledger.state();
    SealingJob job{.keys = session.subscriptions.at(outgoing.dialogId).keys,
                   .diff = outgoing.diff,
                   .affiliations = outgoing.affiliations};
    job.diff.xcapRoot = m_xcapRoot;
    auto element = job.diff.elements.begin();
    for (const auto& [group, keys] : outgoing.keysOfElements) {
        for (const KeyNumber key : keys) {
            const GroupId owner = state.key(key)->owner.group();
            job.envelopes.push_back(m_envelopes.to(*state.user(session.user), key));
            element->gktps.push_back({.id = std::to_string(key.value),
                                      .activation = job.envelopes.back().parameters.activation,
                                      .temporaryGroup = owner != group ? owner : GroupId()});
        }
        ++element;
    }
    return job;
}

SealingJob SealingJobBuilder::buildNotice(const RadioSession& session, const OutgoingMessage& outgoing)
{
    const SiteState& state = m_ledger.state();
    const Regroup& regroup = *state.regroup(outgoing.subject.group());
    const User& user = *state.user(state.radio(outgoing.radio)->user);
    const Service service = serviceOfNotice(session, regroup);
    SealingJob job{.keys = session.bindings.at(service).keys,
                   .regroup = documents::RegroupBody{.service = service,
                                                     .action = documents::RegroupBody::Action::Remove,
                                                     .regroup = regroup.id,
                                                     .preconfiguredGroup = regroup.preconfigured()},
                   .info = documents::InfoBody{.service = service, .requestUri = user.idFor(service).utf8()}};
    if (outgoing.owed.give.isEmpty()) {
        return job;
    }

    documents::RegroupBody& body = *job.regroup;
    body.action = documents::RegroupBody::Action::Create;
    body.name = regroup.name;
    body.groups = {regroup.groups.begin(), regroup.groups.end()};
    if (body.groups.empty()) {
        for (const UserId& id : regroup.users.size() <= mostUsersInNotice ? regroup.users : QSet{user.id}) {
            body.users.push_back(state.user(id)->idFor(service));
        }
    }
    if (const Key& key = *state.key(outgoing.owed.give.first()); key.kind == KeyKind::Seed) {
        if (!m_seeds.contains(key.number)) {
            m_seeds[key.number] = seedOf(m_ledger, key.number);
        }
        body.seed = m_seeds[key.number];
        body.rgkId = mikey::RgkId(key.id);
        body.gmkId = mikey::GmkId(state.key(key.base)->id);
    }
    return job;
}

std::vector<client::BodyParts> sealBodies(std::vector<SealingJob> jobs, const Sealers& sealers,
                                          const mikey::KmsCertificate& kms, crypto::Random& random)
{
    std::vector<SealingJob*> ofGms;
    std::vector<SealingJob*> ofServer;
    for (SealingJob& job : jobs) {
        (job.download ? ofServer : ofGms).push_back(&job);
    }
    sealEnvelopes(ofGms, sealers.gms, kms, random);
    sealEnvelopes(ofServer, sealers.server, kms, random);
    std::vector<client::BodyParts> bodies;
    bodies.reserve(jobs.size());
    for (const SealingJob& job : jobs) {
        bodies.push_back(bodyOf(job, random));
    }
    return bodies;
}

transport::SipMessage messageTo(const Ledger& ledger, const RadioSession& session, Service service)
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

std::optional<transport::SipMessage> requestFor(const Ledger& ledger, RadioSession& session,
                                                const OutgoingMessage& outgoing, const client::BodyParts& body)
{
    const auto subscription = session.subscriptions.find(outgoing.dialogId);
    if (outgoing.isNotify() && subscription == session.subscriptions.end()) {
        return std::nullopt;
    }
    transport::SipMessage message =
        !outgoing.isNotify()
            ? messageTo(ledger, session,
                        documents::serviceOfInfoType(body.front().contentType).value_or(outgoing.service))
            : notifyRequest(subscription->second, outgoing.ending, ledger.now());
    transport::setBodyParts(message, body);
    return message;
}

} // namespace muster::site
