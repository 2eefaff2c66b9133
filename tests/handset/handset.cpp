#include "tests/handset/handset.h"

#include "transport/url.h"

#include <QUuid>

namespace muster::tests::handset {
namespace {

using transport::BodyPart;

constexpr std::string_view groupsFolder = "org.openmobilealliance.groups/global/byGroupID/";
constexpr std::string_view keysFolder = "org.3gpp.MCPTT-GKTP/global/byGroupID/";
constexpr const char* serviceEntry = "org.3gpp.mcptt.service-config/global/service-config.xml";

BodyPart infoPart(const std::string& parameters)
{
    return {.contentType = "application/vnd.3gpp.mcptt-info+xml",
            .content = R"(<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>)" + parameters +
                       "</mcptt-Params></mcpttinfo>"};
}

std::string profileFolder(const std::string& user)
{
    return "org.3gpp.mcptt.user-profile/users/" + user + '/';
}

} // namespace

std::string Handset::profileEntry(const std::string& user)
{
    return profileFolder(user) + "mcptt-user-profile-1.xml";
}

std::string Handset::documentEntry(const std::string& group)
{
    return std::string(groupsFolder) + group;
}

std::string Handset::keysEntry(const std::string& group)
{
    return std::string(keysFolder) + group +
           "/~~/group/list-service/mgktp:GKTPs?xmlns(mgktp=urn:3gpp:ns:mcpttGKTP:1.0)";
}

Handset::Handset(const Provisioning& provisioning, Habits habits, const Clock& clock, crypto::Random& random)
    : m_provisioning(provisioning),
      m_habits(std::move(habits)),
      m_clock(clock),
      m_random(random),
      m_clientId("urn:uuid:" + QUuid::createUuid().toString(QUuid::WithoutBraces).toStdString()),
      m_web{provisioning.authorityPem},
      m_initial(contentOf(m_web.fetch(provisioning.configurationRoot + "org.3gpp.mcptt.ue-init-config/users/sip:" +
                                      provisioning.deviceId + '/' + provisioning.deviceId))),
      m_sip(provisioning.sip, clock, random)
{
    require(setting("Instance-ID-URN") == provisioning.deviceId, "The initial configuration is another device's.");
    m_web.proxy = QString::fromStdString(setting("http-proxy"));
    m_sip.onNotice = [this](const Xml& notice) { takeNotice(notice); };
    m_sip.onMessage = [this](const SipMessage& message) { takeMessage(message); };
    accepted(m_sip.sendRegister(), "A plain REGISTER");
}

void Handset::signIn(const std::string& name, const std::string& password)
{
    const SignIn signedIn(m_web,
                          {setting("idms-auth-endpoint"), setting("idms-token-endpoint"), setting("Idm-Client-Id"),
                           m_provisioning.redirectUri},
                          name, password, m_clock, m_random);
    const KeyStore keys(m_web, setting("kms"), signedIn, m_clock, m_random);
    m_sip.subscriptions.clear();
    m_session.emplace(Session{signedIn, keys, Protection(signedIn.user, m_random)});
}

void Handset::startUp()
{
    if (m_habits.subscribesBeforeAuthorising) {
        subscribeToConfiguration();
        authorise();
    } else {
        authorise();
        subscribeToConfiguration();
    }
    followProfile();
    readChangedDocuments();
    accepted(subscribeToAffiliations(ownUser()).answer, "The SUBSCRIBE to affiliations");
}

void Handset::logOff()
{
    accepted(refreshSettings(0), "The log-off");
    m_sip.subscriptions.clear();
    m_session.reset();
}

void Handset::work()
{
    m_sip.requireNoFault();
    const Instant now = m_clock.now();
    const bool renews = m_session && m_habits.renewsToken && now + std::chrono::minutes(2) >= session().signIn.expires;
    if (renews) {
        session().signIn.renew();
        accepted(publishSettings(Proof::Token), "A renewed token");
    }
    if (now >= m_sip.registerAt) {
        registerAgain();
    }
    if (!m_session) {
        return;
    }
    if (now >= session().publishAt) {
        accepted(refreshSettings(), "A refresh of the settings");
    }
    for (Subscription& subscription : m_sip.subscriptions) {
        if (!subscription.hasEnded && (renews || now >= subscription.refreshAt)) {
            resubscribe(subscription, subscription.entries.empty() ? unlimited : 3600);
            accepted(subscription.answer, "A refresh of " + subscription.event);
        }
    }
    readChangedDocuments();
    followProfile();
}

std::vector<BodyPart> Handset::authorisation(Proof proof) const
{
    const Protection& protection = session().protection;
    const std::string who = proof == Proof::None
                                ? protection.element("mcptt-request-uri", "URI", ownUser())
                                : protection.element("mcptt-access-token", "String", session().signIn.accessToken);
    std::vector<BodyPart> parts{infoPart(who + protection.element("mcptt-client-id", "String", m_clientId))};
    if (proof == Proof::TokenAndCsk) {
        parts.push_back(session().keys.upload(protection, participatingFunction(), m_habits.uploadsWithUidsOnly));
    }
    return parts;
}

void Handset::registerAgain()
{
    accepted(m_session && m_habits.authorisesByRegister
                 ? m_sip.sendRegister(session().protection, authorisation(Proof::TokenAndCsk))
                 : m_sip.sendRegister(),
             "A REGISTER");
}

void Handset::authorise()
{
    if (m_habits.authorisesByRegister) {
        registerAgain();
    }
    accepted(publishSettings(m_habits.authorisesByRegister ? Proof::None : Proof::TokenAndCsk), "The first PUBLISH");
}

SipMessage Handset::publishSettings(Proof proof)
{
    std::vector<BodyPart> parts = authorisation(proof);
    parts.push_back(
        {.contentType = "application/poc-settings+xml",
         .content = R"(<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings" )"
                    R"(xmlns:mcs="urn:3gpp:mcsSettings:1.0"><entity id=")" +
                    m_clientId +
                    R"("><am-settings><answer-mode>manual</answer-mode></am-settings><mcs:selected-user-profile-index>)"
                    "<mcs:user-profile-index>1</mcs:user-profile-index></mcs:selected-user-profile-index>"
                    "</entity></poc-settings>"});
    return sendSettings(unlimited, parts);
}

SipMessage Handset::refreshSettings(std::uint32_t expires)
{
    return sendSettings(expires, {});
}

SipMessage Handset::sendSettings(std::uint32_t expires, const std::vector<BodyPart>& parts)
{
    SipMessage publish = m_sip.request("PUBLISH", participatingFunction());
    publish.headers.add("Event", "poc-settings");
    publish.headers.add("Expires", std::to_string(expires));
    if (!session().settingsTag.empty()) {
        publish.headers.add("SIP-If-Match", session().settingsTag);
    }
    session().protection.sign(publish, parts);
    SipMessage answer = m_sip.send(publish);
    if (answer.isSuccess() && expires != 0) {
        session().settingsTag = answer.headers.value("SIP-ETag");
        session().publishAt = m_sip.refreshTimeOf(answer);
    }
    return answer;
}

std::vector<BodyPart> Handset::subscriptionBody(const Subscription& subscription, bool withToken) const
{
    const Protection& protection = subscription.protection;
    if (subscription.entries.empty()) {
        return {infoPart(protection.element("mcptt-request-uri", "URI", ownUser()))};
    }
    std::string list;
    for (const std::string& entry : subscription.entries) {
        list += R"(<entry uri=")" + protection.uri(entry) + R"("/>)";
    }
    std::vector<BodyPart> parts{{.contentType = "application/resource-lists+xml",
                                 .content = R"(<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>)" +
                                            list + "</list></resource-lists>"}};
    if (withToken) {
        parts.push_back(infoPart(protection.element("mcptt-access-token", "String", session().signIn.accessToken)));
    }
    return parts;
}

Subscription& Handset::subscribe(const std::string& server, std::vector<std::string> entries, std::uint32_t expires)
{
    const std::string id = m_habits.namesEvents ? ";id=" + toHex(m_random.bytes(2)) : "";
    Subscription& subscription = m_sip.startDialog(server, "xcap-diff" + id, {});
    subscription.entries = std::move(entries);
    if (m_habits.hiding != Hiding::None) {
        subscription.protection =
            m_habits.hiding == Hiding::OwnCsk ? Protection(ownUser(), m_random) : session().protection;
    }
    std::vector<BodyPart> parts = subscriptionBody(subscription, true);
    if (m_habits.hiding == Hiding::OwnCsk) {
        parts.push_back(session().keys.upload(subscription.protection, server, m_habits.uploadsWithUidsOnly));
    }
    m_sip.sendSubscribe(subscription, expires, parts);
    return subscription;
}

void Handset::resubscribe(Subscription& subscription, std::uint32_t expires)
{
    m_sip.sendSubscribe(subscription, expires, subscriptionBody(subscription, !m_habits.refreshesWithListAlone));
}

void Handset::subscribeToConfiguration()
{
    const std::string device = "org.3gpp.mcptt.ue-config/users/" + ownUser() + '/' + m_provisioning.deviceId;
    const std::string profile = m_habits.subscribesToProfileFolder ? profileFolder(ownUser()) : profileEntry(ownUser());
    // The initial configuration has no place for the CMS's own PSI.
    accepted(subscribe(participatingFunction(), {device, profile, serviceEntry}).answer,
             "The SUBSCRIBE to the configuration");
    readChangedDocuments();
    const auto hasRead = [this](const std::string& entry, const std::string& root) {
        return session().documents.contains(entry) && session().documents.at(entry).has(root);
    };
    require(hasRead(device, "/ue:mcptt-UE-configuration") && hasRead(serviceEntry, "/sc:service-configuration-info") &&
                hasRead(profileEntry(ownUser()), "/up:mcptt-user-profile"),
            "The first NOTIFY has not led to all three configuration documents.");
}

void Handset::readChangedDocuments()
{
    for (const std::string& entry : std::exchange(session().changedDocuments, {})) {
        const bool isGroup = entry.starts_with(groupsFolder);
        std::string url = setting(isGroup ? "GMS-XCAP-root-URI" : "CMS-XCAP-root-URI");
        url += (url.ends_with('/') ? "" : "/") + entry;
        const std::string& token = session().signIn.accessToken;
        const transport::HttpResponse response =
            isGroup && m_habits.readsGroupsByPost
                ? m_web.fetch(url, token, "application/vnd.3gpp.GMOP+xml",
                              R"(<document xmlns="urn:3gpp:ns:mcpttGMOP:1.0"><request><get-excluding-memberlist/>)"
                              "</request></document>")
                : m_web.fetch(url, token);
        session().documents.insert_or_assign(entry, Xml(contentOf(response)));
    }
}

void Handset::followProfile()
{
    const auto profile = session().documents.find(profileEntry(ownUser()));
    if (profile == session().documents.end()) {
        return;
    }
    std::set<std::string> groups;
    std::vector<std::string> entries;
    for (const std::string& group : profile->second.texts("up:OnNetwork/up:MCPTTGroupInfo/up:entry/up:uri-entry")) {
        if (m_habits.monitored.empty() || m_habits.monitored.contains(group)) {
            groups.insert(group);
            entries.insert(entries.end(), {documentEntry(group), keysEntry(group)});
        }
    }
    const std::set<std::string> before = std::exchange(session().subscribedGroups, groups);
    if (groups == before) {
        return;
    }
    Subscription*& dialog = session().groupsDialog;
    if (!m_habits.hasOneDialogForGroups) {
        for (const std::string& group : groups) {
            if (!before.contains(group)) {
                accepted(subscribe(setting("GMS-URI"), {documentEntry(group)}).answer, "The SUBSCRIBE to " + group);
                accepted(subscribe(setting("GMS-URI"), {keysEntry(group)}).answer, "The SUBSCRIBE to keys");
            }
        }
        return;
    }
    if (dialog == nullptr || dialog->hasEnded) {
        dialog = &subscribe(setting("GMS-URI"), entries);
    } else {
        dialog->entries = entries;
        resubscribe(*dialog);
    }
    accepted(dialog->answer, "The SUBSCRIBE to all groups");
}

void Handset::takeNotice(const Xml& notice)
{
    for (const std::string& entry : notice.texts("/diff:xcap-diff/diff:document[@new-etag]/@sel")) {
        session().changedDocuments.insert(transport::percentDecode(entry));
    }
    for (const Xml& element : notice.all("/diff:xcap-diff/diff:element")) {
        takeKeys(element);
    }
    if (notice.has("/pidf:presence")) {
        require(notice.text("@entity") == ownUser(), "The affiliations are another user's.");
        const std::vector<std::string> groups = notice.texts(
            "pidf:tuple[@id = '" + m_clientId + "']/pidf:status/aff:affiliation[@status = 'affiliated']/@group");
        session().affiliations = {groups.begin(), groups.end()};
        if (notice.has("aff:p-id")) {
            session().publishId = notice.text("aff:p-id");
        }
    }
}

void Handset::takeKeys(const Xml& element)
{
    const std::string entry = element.text("@sel");
    const std::string group = entry.substr(keysFolder.size(), entry.find("/~~/") - keysFolder.size());
    require(entry == keysEntry(group), "Nothing was subscribed to as " + entry);
    for (const Xml& gktp : element.all("gk:GKTPs/gk:GMK-GKTPs/gk:GKTP")) {
        session().keys.take(gktp, group, setting("GMS-URI"));
    }
    for (const Xml& gktp : element.all("gk:GKTPs/gk:GMK-GKTPs/gk:on-network-regrouped-GKTPs/gk:GKTP")) {
        session().keys.take(gktp, gktp.text("../@temporary-MCPTT-group-ID"), setting("GMS-URI"));
    }
}

void Handset::takeMessage(const SipMessage& message)
{
    require(m_session.has_value(), "A MESSAGE has come while nobody is signed in.");
    const Bodies bodies = session().protection.open(message);
    const auto notice = bodies.find("application/vnd.3gpp.mcptt-regroup+xml");
    if (notice == bodies.end()) {
        require(bodies.contains("application/vnd.3gpp.mcptt-info+xml"), "A MESSAGE is of no standard kind.");
        return;
    }
    const Xml parameters = notice->second.all("/rg:mcpttregroup/rg:mcpttregroup-Params").at(0);
    const std::string regroup = parameters.text("rg:mcptt-regroup-uri/rg:mcptt-regroup-uri");
    if (parameters.text("rg:regroup-action") == "create") {
        session().regroups[regroup] = parameters.text("rg:preconfig-group-id/rg:preconfigured-group");
    } else {
        session().regroups.erase(regroup);
    }
}

Subscription& Handset::subscribeToAffiliations(const std::string& user, std::uint32_t expires)
{
    const Protection& protection = session().protection;
    Subscription& subscription =
        m_sip.startDialog(participatingFunction(), m_habits.namesEvents ? "presence;id=7" : "presence", protection);
    m_sip.sendSubscribe(subscription, expires, {infoPart(protection.element("mcptt-request-uri", "URI", user))});
    return subscription;
}

SipMessage Handset::affiliate(const std::vector<std::string>& groups, const std::string& publishId,
                              std::optional<std::uint32_t> expires, const std::string& user)
{
    const Protection& protection = session().protection;
    const std::string& whose = user.empty() ? ownUser() : user;
    std::string presence = R"(<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:mc="urn:3gpp:ns:mcpttPresInfo:1.0" )"
                           R"(entity=")" +
                           protection.uri(whose) + R"("><tuple id=")" + m_clientId + R"("><status>)";
    for (const std::string& group : groups) {
        presence += R"(<mc:affiliation group=")" + protection.uri(group) + R"("/>)";
    }
    presence += "</status></tuple><mc:p-id>" + publishId + "</mc:p-id></presence>";

    SipMessage publish = m_sip.request("PUBLISH", participatingFunction());
    publish.headers.add("Event", "presence");
    if (expires) {
        publish.headers.add("Expires", std::to_string(*expires));
    }
    protection.sign(publish, {infoPart(protection.element("mcptt-request-uri", "URI", whose)),
                              {.contentType = "application/pidf+xml", .content = presence}});
    return m_sip.send(publish);
}

SipMessage Handset::raiseAlert(const std::string& group)
{
    const Xml& profile = session().documents.at(profileEntry(ownUser()));
    const auto document = session().documents.find(documentEntry(group));
    if (!profile.has("cp:ruleset/cp:rule/cp:actions/up:allow-activate-emergency-alert[. = 'true']") ||
        !profile.has("up:Common/up:MCPTT-group-call/up:EmergencyAlert/up:entry[up:uri-entry]"
                     "[@entry-info = 'UseCurrentlySelectedGroup' or "
                     "(@entry-info = 'DedicatedGroup' and up:uri-entry = '" +
                     group + "')]") ||
        document == session().documents.end() ||
        document->second.has("//gi:preconfigured-group-use-only[. = 'true']") ||
        !document->second.has("//ls:list-service/cp:ruleset//cp:actions/gi:allow-MCPTT-emergency-alert[. = 'true']")) {
        throw Error(ErrorCode::Forbidden, "The user has no right to alert in " + group + '.');
    }
    return sendAlert(group, true, {});
}

SipMessage Handset::cancelAlert(const std::string& group, const std::string& originator)
{
    return sendAlert(group, false, originator);
}

SipMessage Handset::sendAlert(const std::string& group, bool isRaised, const std::string& originator)
{
    const Protection& protection = session().protection;
    SipMessage message = m_sip.request("MESSAGE", participatingFunction());
    protection.sign(message,
                    {infoPart(protection.element("mcptt-request-uri", "URI", group) +
                              protection.element("alert-ind", "Boolean", isRaised ? "true" : "false") +
                              (originator.empty() ? "" : protection.element("originated-by", "URI", originator)) +
                              protection.element("mcptt-client-id", "String", m_clientId))});
    return m_sip.send(message);
}

std::string Handset::keyedGroupOf(const std::string& group) const
{
    return session().regroups.contains(group) ? session().regroups.at(group) : group;
}

std::string Handset::keyOf(const std::string& group) const
{
    const media::MediaKey* key = session().keys.keyToTalkWith(keyedGroupOf(group));
    return key != nullptr ? key->id.toHex() : "none";
}

Bytes Handset::talk(const std::string& group, std::string_view words) const
{
    return session().keys.talk(keyedGroupOf(group), words);
}

std::string Handset::temporaryGroupOf(const std::string& group) const
{
    const std::vector<std::string> marks =
        session().documents.at(documentEntry(group)).texts("//gi:on-network-regrouped/@temporary-MCPTT-group-ID");
    return marks.empty() ? "" : marks.front();
}

} // namespace muster::tests::handset
