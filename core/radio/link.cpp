#include "radio/link.h"

#include "client/feature_tags.h"
#include "documents/files/authority.h"
#include "documents/xcap/configuration.h"

namespace muster::radio {
namespace {

using documents::XcapPath;

constexpr std::chrono::seconds httpPatience{15};
constexpr std::chrono::seconds regroupPatience{5};

// From an eighth to a quarter. Each radio picks its own, so that the KMS is not asked by all of them in one second.
double drawLeadFraction(crypto::Random& random)
{
    return (1 + random.u32() / 0x1p32) / 8;
}

bool concernsOneGroup(const Error& error)
{
    return error.code() == ErrorCode::Forbidden || error.code() == ErrorCode::NotFound ||
           error.code() == ErrorCode::Expired;
}

// By the radio's clock, a key of each of these is spent that the site has not been seen to replace.
QSet<GroupId> groupsOutrunByClock(const RadioState& state, Instant now)
{
    QSet<GroupId> groups;
    for (const GroupKey& key : state.groupKeys) {
        const bool hasEndedOverlap = key.activation && now >= *key.activation + listeningGrace;
        if (!key.supersededAt && (hasEndedOverlap || key.useAt(now) == KeyUse::Spent)) {
            groups.insert(key.group);
        }
    }
    return groups;
}

} // namespace

Link::Link(const documents::Enrolment& enrolment, const documents::DeviceSecret& deviceSecret,
           documents::Enrolment::Node node, const transport::Trust& trust, Capabilities capabilities,
           StoredKeyring& keyring, const client::Environment& environment, Callbacks callbacks)
    : m_enrolment(enrolment),
      m_node(std::move(node)),
      m_trust(trust),
      m_capabilities(capabilities),
      m_keyring(keyring),
      m_environment(environment),
      m_callbacks(std::move(callbacks)),
      m_leadFraction(drawLeadFraction(environment.random)),
      m_http(environment.network, environment.executor, transport::Url::parse(m_node.httpsUrl), trust,
             {.timeout = httpPatience}),
      m_tokens(m_http, environment.clock, enrolment.clientId, enrolment.clientSecret),
      m_kms(m_tokens, environment.clock, m_node.httpsUrl, enrolment.site.kmsUri, enrolment.transportKeys),
      m_sip(environment.network, environment.executor, environment.random,
            {.onRequest = [this](transport::ConnectionId, const transport::SipMessage& request) { receive(request); },
             .onClosed = [this](transport::ConnectionId, const Error& why) { failWith(why); }}),
      m_configuration(enrolment),
      m_inbox(keyring, environment.clock, capabilities)
{
    m_tokens.setField(documents::deviceSecretField, crypto::SecretBytes::adopt(toHex(deviceSecret.reveal())));
    for (const Service service : allServices) {
        m_distinctIds.insert(enrolment.idFor(service).utf8());
    }
    m_tokens.showEvidence(keyring.state().evidence);
    advanceSoon();
}

void Link::maintain(bool canStore)
{
    if (canStore && m_inbox.hasFailedToStore()) {
        failWith({ErrorCode::File, "The radio can store its keys again, and reconnects for those that it refused."});
    }
    if (m_failed) {
        return;
    }
    refreshAuthorisations();
    if (m_configurationSubscription) {
        m_configurationSubscription->maintain();
    }
    for (auto& [group, watch] : m_groups) {
        watch.maintain();
    }
    advanceSoon();
}

void Link::requestRegroup(documents::RegroupBody body, client::RegroupCallback done) const
{
    const JoinedGroup* preconfigured = m_keyring.state().group(body.preconfiguredGroup);
    const bool isServed = preconfigured != nullptr && m_authorised.contains(preconfigured->services.front());
    body.service = isServed ? preconfigured->services.front() : Service::Mcptt;
    client::sendRegroupRequest(m_authorisations.at(body.service), body, std::move(done));
}

void Link::alert(const GroupId& group, bool raise, client::DoneCallback done) const
{
    client::sendAlert(m_authorisations.at(Service::Mcptt), group, raise, std::move(done));
}

void Link::reportArea(int area, client::DoneCallback done) const
{
    client::sendAreaReport(m_authorisations.at(Service::Mcptt), area, std::move(done));
}

void Link::sendInterSd(ByteView payload, client::DoneCallback done) const
{
    client::sendInterSd(m_authorisations.at(Service::Mcptt), payload, std::move(done));
}

void Link::reviewGroups()
{
    m_profilesAreApplied = false;
    advanceSoon();
}

void Link::advanceSoon()
{
    if (!std::exchange(m_advanceIsPosted, true)) {
        m_environment.executor(m_callbackGuard.guard([this] {
            m_advanceIsPosted = false;
            try {
                advance();
            } catch (const Error& error) {
                failWith(error);
            }
        }));
    }
}

void Link::advance()
{
    if (m_failed) {
        return;
    }
    if (m_hasCertificate && idWithoutKeySet(m_environment.clock.now()) == nullptr) {
        m_inbox.answerKeys();
    }
    const QSet<GroupId> outrun = groupsOutrunByClock(m_keyring.state(), m_environment.clock.now());
    for (auto& [group, watch] : m_groups) {
        watch.setOutrunByClock(outrun.contains(group));
    }
    const bool isCatchingUp = m_stepIsUnderWay || startNextStep() || awaitsFirstNotify();
    m_inbox.answerNotices(isCatchingUp);
    m_inbox.answerChecks(isCatchingUp);

    const auto isSettled = [](const auto& entry) { return entry.second.isSettled(); };
    if (!isCatchingUp && std::ranges::all_of(m_affiliations, isSettled) && !awaitsRegroups() &&
        !std::exchange(m_online, true)) {
        m_environment.executor(m_callbackGuard.guard([onOnline = m_callbacks.onOnline] { onOnline(); }));
    }
}

void Link::failWith(const Error& error)
{
    if (!std::exchange(m_failed, true)) {
        m_environment.executor(m_callbackGuard.guard([onFailed = m_callbacks.onFailed, error] { onFailed(error); }));
    }
}

template <typename Value, typename Take>
std::function<void(const Outcome<Value>&)> Link::step(Take takeOutcome)
{
    m_stepIsUnderWay = true;
    return [this, takeOutcome = std::move(takeOutcome)](const Outcome<Value>& outcome) {
        m_stepIsUnderWay = false;
        try {
            takeOutcome(outcome);
        } catch (const Error& error) {
            failWith(error);
        }
        advanceSoon();
    };
}

bool Link::startNextStep()
{
    const Instant now = m_environment.clock.now();
    if (fetchAuthority() || fetchInitialConfiguration() || fetchCertificate() || fetchKeySets(now) ||
        authorise(Service::Mcptt) || fetchConfiguration()) {
        return true;
    }
    applyProfiles();
    watchConfiguration();
    for (const JoinedGroup& group : m_keyring.state().groups) {
        if (std::ranges::any_of(group.services, [this](Service service) { return authorise(service); }) ||
            (group.affiliated && !group.leaving && watchGroup(group.id))) {
            return true;
        }
    }
    affiliate();
    const auto lead = std::chrono::seconds(m_keyring.state().kms->keyPeriod) * m_leadFraction;
    return fetchKeySets(now + std::chrono::floor<std::chrono::seconds>(lead));
}

bool Link::fetchAuthority()
{
    if (m_hasAuthority) {
        return false;
    }
    m_http.send({.target = std::string(documents::authorityPath)},
                step<transport::HttpResponse>([this](const Outcome<transport::HttpResponse>& response) {
                    if (response.value().isSuccess()) {
                        learnAuthority(response.value().body);
                    }
                    m_hasAuthority = true;
                }));
    return true;
}

// A radio that cannot use or store the authority goes on with the one that it has, to which the site's chain leads.
void Link::learnAuthority(const std::string& pem)
{
    const std::string& learnt = m_keyring.state().authority;
    if ((learnt.empty() ? m_enrolment.site.caPem : learnt).find(pem) != std::string::npos) {
        return;
    }
    const auto stored = attempt([&] {
        transport::withSuccessor(m_enrolment.site.caPem, pem);
        m_keyring.change([&pem](Keyring& keys) { keys.setAuthority(pem); });
    });
    if (stored.ok()) {
        failWith({ErrorCode::WrongSigner, "The link was made under a TLS authority that the site has replaced."});
    }
}

// Addresses are taken from the enrolment file, since an agency's document may name servers that do not know the radio.
bool Link::fetchInitialConfiguration()
{
    if (m_hasInitialConfiguration) {
        return false;
    }
    client::fetchInitialConfiguration(m_http, m_enrolment.clientId,
                                      step<client::XcapDocument>([this](const auto& document) {
                                          documents::readInitialConfiguration(document.value().xml);
                                          m_hasInitialConfiguration = true;
                                      }));
    return true;
}

bool Link::fetchCertificate()
{
    if (m_hasCertificate) {
        return false;
    }
    const auto takeInit = [this](const Outcome<client::KmsClient::Init>& init) {
        if (const mikey::KmsCertificate& certificate = init.value().certificate; m_keyring.state().kms != certificate) {
            m_keyring.change([&](Keyring& keys) { keys.setCertificate(certificate); });
        }
        m_inbox.startAfresh(init.value().record);
        m_hasCertificate = true;
    };
    m_kms.fetchCertificate(m_enrolment.user.utf8(), step<client::KmsClient::Init>(takeInit));
    return true;
}

const std::string* Link::idWithoutKeySet(Instant at) const
{
    const RadioState& state = m_keyring.state();
    const std::uint64_t period = state.kms->periodAt(at);
    const auto lacking =
        std::ranges::find_if(m_distinctIds, [&](const std::string& id) { return state.keySet(id, period) == nullptr; });
    return lacking == m_distinctIds.end() ? nullptr : &*lacking;
}

bool Link::fetchKeySets(Instant at)
{
    const std::string* id = idWithoutKeySet(at);
    if (id == nullptr) {
        return false;
    }
    const mikey::KmsCertificate& kms = *m_keyring.state().kms;
    m_kms.fetchKeySet(kms, *id, kms.periodAt(at), step<mikey::KeySet>([this](const auto& keySet) {
                          const mikey::KeySet& checked = keySet.value();
                          m_keyring.change([&](Keyring& keys) { keys.addKeySet(checked); });
                      }));
    return true;
}

// A SIP core may ask for a password, which a software radio does not have. The site needs no registration.
void Link::connect()
{
    const UserId& user = m_enrolment.idFor(Service::Mcptt);
    m_peer = {&m_sip, m_sip.connect(m_node.sipHost, m_node.sipPort, m_trust), user.utf8()};
    transport::SipMessage request = transport::sipRequest("REGISTER", "sip:" + m_enrolment.site.domain, user.utf8());
    request.headers.set("To", '<' + user.utf8() + '>');
    request.headers.add("Contact", client::SipPeer::contact());
    request.headers.add("Expires", "600000");
    m_peer->request(std::move(request), {});
}

bool Link::authorise(Service service)
{
    if (m_authorised.contains(service)) {
        return false;
    }
    if (!m_peer) {
        connect();
    }
    m_tokens.withToken(step<std::string>([this, service](const auto& token) {
        const client::ServiceAuthorisation::Parties parties{service, m_enrolment.idFor(service), m_enrolment.clientId,
                                                            m_enrolment.site.serverIdentity};
        const RadioState& state = m_keyring.state();
        const mikey::KeySet* keySet = state.keySet(parties.user.utf8(), state.kms->periodAt(m_environment.clock.now()));
        if (keySet == nullptr) {
            return; // A new period began while the token was on its way. The next advance fetches its key sets.
        }
        const auto& authorisation =
            m_authorisations.try_emplace(service, *m_peer, parties, m_environment).first->second;
        const auto takeGrant = [this, service, before = state.regroups](const auto& grant) {
            if (const std::optional<QSet<GroupId>>& known = grant.value().regroups) {
                m_inbox.endRegroupsBut(*known, before);
                if (m_authorised.empty()) {
                    m_unheardRegroups = *known;
                }
            }
            learnNodes(grant.value().nodes);
            m_authorised[service] = {grant.value().entityTag, m_environment.clock.now(), grant.value().lifetime};
        };
        std::vector<std::string> tags = featureTagsFor(m_capabilities);
        if (m_capabilities.confirms && m_authorised.empty() && state.groupKeys.empty()) {
            tags.emplace_back(client::noKeysTag);
        }
        if (state.interKmRec) {
            tags.push_back(client::interKmRecTag + ("=\"" + toHex(state.interKmRec->secondaryId) + '"'));
        }
        authorisation.publish(token.value(), *state.kms, *keySet, tags,
                              step<client::ServiceAuthorisation::Grant>(takeGrant));
    }));
    return true;
}

void Link::refreshAuthorisations()
{
    const Instant now = m_environment.clock.now();
    for (auto& [service, lease] : m_authorised) {
        if (lease.isRefreshing || std::chrono::abs(now - lease.since) < lease.lifetime / 2) {
            continue;
        }
        lease.isRefreshing = true;
        m_authorisations.at(service).refresh(lease.entityTag, [this, renewed = &lease, now](const auto& grant) {
            if (grant.ok()) {
                *renewed = {grant.value().entityTag, now, grant.value().lifetime};
            } else {
                failWith(grant.error());
            }
        });
    }
}

bool Link::fetchConfiguration()
{
    const std::optional<XcapPath> path = m_configuration.takeNextDue();
    if (!path) {
        return false;
    }
    m_profilesAreApplied = false;
    client::fetchXcap(m_tokens, *path, step<client::XcapDocument>([this, path = *path](const auto& document) {
                          m_configuration.take(path, document.value());
                      }));
    return true;
}

void Link::applyProfiles()
{
    if (!std::exchange(m_profilesAreApplied, true)) {
        m_inbox.answerProfileChanges(m_configuration.groups());
        std::erase_if(m_groups, [this](const auto& entry) { return m_keyring.state().group(entry.first) == nullptr; });
    }
}

void Link::watchConfiguration()
{
    if (m_configurationSubscription) {
        return;
    }
    const auto onDiff = [this](const documents::XcapDiff& diff, client::Reply reply) {
        m_configuration.noteChanges(diff);
        m_profilesAreApplied = false;
        m_inbox.addProfileChange(std::move(reply));
    };
    m_configurationSubscription = std::make_unique<client::XcapSubscription>(
        m_authorisations.at(Service::Mcptt), m_tokens, m_environment, m_enrolment.site.cmsIdentity,
        m_configuration.paths(),
        client::XcapSubscription::Callbacks{onDiff, [this](const Error& why) { failWith(why); }});
    m_configurationSubscription->maintain();
}

void Link::affiliate()
{
    for (const auto& [service, lease] : m_authorised) {
        std::vector<GroupId> groups;
        for (const JoinedGroup& group : m_keyring.state().groups) {
            if (group.affiliated && !group.leaving && std::ranges::count(group.services, service) > 0) {
                groups.push_back(group.id);
            }
        }
        m_affiliations
            .try_emplace(service, m_authorisations.at(service), m_environment.random,
                         [this](const Error& why) { failWith(why); })
            .first->second.wishFor(std::move(groups));
    }
}

bool Link::watchGroup(const GroupId& group)
{
    if (!m_groups.contains(group)) {
        m_groups.try_emplace(group, group,
                             GroupWatch::Context{m_authorisations.at(Service::Mcptt), m_tokens, m_environment,
                                                 m_enrolment.site.gmsIdentity, m_inbox,
                                                 [this](const Error& why) { noteRefusedGroup(why); }});
    }
    if (!m_groups.at(group).takeIsDue()) {
        return false;
    }
    client::fetchXcap(
        m_tokens, XcapPath::groupDocument(group),
        step<client::XcapDocument>([this, group](const auto& document) { m_groups.at(group).takeDocument(document); }));
    return true;
}

// Most likely the user has just left the group. If the profile still lists it afterwards, the radio subscribes again.
void Link::noteRefusedGroup(const Error& why)
{
    if (!concernsOneGroup(why)) {
        failWith(why);
        return;
    }
    m_configuration.distrustProfiles();
    advanceSoon();
}

// A radio that cannot store the site's addresses stays on line, and is told again at its next authorisation.
void Link::learnNodes(const std::vector<documents::Enrolment::Node>& nodes)
{
    if (!nodes.empty() && !std::ranges::is_permutation(nodes, m_keyring.state().nodes)) {
        attempt([&] { m_keyring.change([&nodes](Keyring& keys) { keys.setNodes(nodes); }); });
    }
}

bool Link::awaitsFirstNotify() const
{
    return (m_configurationSubscription && !m_configurationSubscription->hasHeard() &&
            !m_configurationSubscription->hasEnded()) ||
           std::ranges::any_of(m_groups, [](const auto& entry) { return entry.second.awaitsFirstKeys(); });
}

// A radio that came on line before its notices would not know its regroups, and so could not raise an alert in one.
// The wait is bounded, since the site sends no notice to a radio that has not taken the GMK under it.
bool Link::awaitsRegroups()
{
    const auto isKnown = [this](const GroupId& id) { return m_keyring.state().regroup(id) != nullptr; };
    if (m_capabilities.fault != Fault::None || std::ranges::all_of(std::as_const(m_unheardRegroups), isKnown)) {
        return false;
    }
    const auto now = std::chrono::steady_clock::now();
    m_awaitsRegroupsUntil = m_awaitsRegroupsUntil.value_or(now + regroupPatience);
    return now < *m_awaitsRegroupsUntil;
}

} // namespace muster::radio
