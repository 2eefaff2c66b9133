#include "site/services/https/xcap_documents.h"

#include "api/requests/kms_requests.h"
#include "base/attempt.h"
#include "crypto/hash.h"
#include "documents/common/service_names.h"
#include "documents/xcap/gmop.h"
#include "documents/xcap/user_profile.h"
#include "model/membership.h"
#include "site/ledger/stored_settings.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/start_ups.h"

namespace muster::site {
namespace {

using documents::XcapPath;

// The site takes no alert in a preconfigured group, but its members may raise one in a regroup.
int fitnessForEmergencies(const Group& group)
{
    return group.preconfigured ? 1 : group.emergencyGroup ? 3 : 2;
}

documents::GroupServers groupServersOf(const Ledger& ledger)
{
    const auto outsideKms = storedSettings<api::KmsView>(ledger.state());
    return {ledger.identities().gms, ownInitialConfiguration(ledger).tokenEndpoint,
            outsideKms ? outsideKms->uri.toStdString() : ledger.identities().kms};
}

std::string profileOf(const Ledger& ledger, const User& user, Service service)
{
    const SiteState& state = ledger.state();
    documents::UserProfile profile{
        .service = service, .user = user.idFor(service), .name = user.name, .allowRegroup = user.mayRegroup};
    QList<GroupId> groups = state.groupsOf(user.id);
    for (const Regroup* regroup : temporaryGroupsOf(state)) {
        if (isMember(state, *regroup, user.id)) {
            groups.append(regroup->id);
        }
    }
    std::ranges::sort(groups, std::less{});
    int bestFitness = 0;
    for (const GroupId& id : std::as_const(groups)) {
        const Group group = *groupWithKeys(state, id);
        if (!group.services.contains(service)) {
            continue;
        }
        profile.groups.push_back({id, group.name});
        if (group.affiliation == Affiliation::Implicit) {
            profile.implicitAffiliations.push_back(id);
        }
        if (fitnessForEmergencies(group) > bestFitness) {
            bestFitness = fitnessForEmergencies(group);
            profile.emergencyGroup = id;
        }
    }
    const bool namesServers = service == Service::Mcdata && !profile.groups.empty();
    return documents::writeUserProfile(profile, namesServers ? groupServersOf(ledger) : documents::GroupServers());
}

std::string documentAt(const Ledger& ledger, const User& user, const XcapPath& path)
{
    if (path.isConfiguration()) {
        return configurationAt(ledger, path);
    }
    if (path.kind == XcapPath::Kind::UserProfile) {
        return profileOf(ledger, user, path.service);
    }
    documents::GroupDocument document = groupDocumentOf(ledger.state(), path.group);
    document.members = {memberEntryOf(ledger.state(), path.group, user)};
    return documents::writeGroupDocument(document);
}

std::string_view mediaTypeAt(const XcapPath& path)
{
    switch (path.kind) {
    case XcapPath::Kind::InitialConfiguration: return documents::media::initialConfiguration;
    case XcapPath::Kind::UeConfiguration: return documents::media::ueConfiguration;
    case XcapPath::Kind::ServiceConfiguration: return documents::media::serviceConfiguration;
    case XcapPath::Kind::UserProfile: return documents::serviceNames(path.service).profileType;
    default: return documents::media::groupDocument;
    }
}

} // namespace

std::string tagOfDocument(std::string_view document)
{
    const crypto::Digest digest = crypto::sha256(asBytes(document));
    return toHex(ByteView(digest).first(12));
}

documents::GroupDocument::Member memberEntryOf(const SiteState& state, const GroupId& id, const User& user)
{
    return {user.id,
            user.mcvideoId,
            user.mcdataId,
            user.name,
            isReceiveOnlyInEither(state, id, user.id),
            priorityInEither(state, id, user.id)};
}

documents::RegroupMark markOf(const SiteState& state, const Regroup& regroup)
{
    documents::RegroupMark mark{
        regroup.id, Identities(regroup.id.host()).gms, {regroup.groups.begin(), regroup.groups.end()}};
    std::ranges::transform(state.relaysOf(regroup.id), std::back_inserter(mark.constituents), &Relay::group);
    return mark;
}

documents::GroupDocument groupDocumentOf(const SiteState& state, const GroupId& id)
{
    const Group group = *groupWithKeys(state, id);
    const Emergency* emergency = state.emergency(id);
    documents::GroupDocument document{.id = id,
                                      .name = group.name,
                                      .services = {group.services.begin(), group.services.end()},
                                      .preconfiguredUseOnly = group.preconfigured,
                                      .inClear = emergency != nullptr && emergency->mode == EmergencyMode::Clear,
                                      .calls = group.calls};
    if (const Regroup* itself = state.regroup(id)) {
        document.constituents = markOf(state, *itself).constituents;
        for (const GroupId& constituent : itself->groups) {
            document.calls.priority = std::max(document.calls.priority, state.group(constituent)->calls.priority);
        }
    } else if (const Regroup* holding = state.regroupHolding(id); holding != nullptr && holding->isTemporaryGroup()) {
        document.regrouped = markOf(state, *holding);
    }
    return document;
}

bool mayRead(const SiteState& state, const User& user, const XcapPath& path)
{
    if (path.kind == XcapPath::Kind::UserProfile || path.kind == XcapPath::Kind::UeConfiguration) {
        return path.user == user.idFor(path.service) && path.profileIndex == 1;
    }
    if (path.isConfiguration()) {
        return true;
    }
    const Regroup* regroup = state.regroup(path.group);
    return path.kind != XcapPath::Kind::RegroupMark && (regroup == nullptr || regroup->isTemporaryGroup()) &&
           isMemberOfEither(state, path.group, user.id);
}

void requireAccess(const SiteState& state, const Bearer& bearer, const XcapPath& path)
{
    if (bearer.credential == Credential::OutsideIssuer && !isApproved(state, bearer.user)) {
        throw Error(ErrorCode::Forbidden, "No radio of this user has been approved since its lock-out.",
                    "Approve the radio once it has asked to come in.");
    }
    if (!mayRead(state, bearer.user, path)) {
        throw Error(ErrorCode::Forbidden,
                    "A user may read only its own profile, its own configuration and its own groups.",
                    path.isAtCms() ? "Set the handset to the MC ID of the user who signs in, and to profile 1."
                                   : "Add the user to the group, or take the group off the handset.");
    }
    const documents::Function function = path.isAtCms() ? documents::Function::Cms : documents::Function::Gms;
    const QList<Service> services = path.isAtCms() ? QList{path.service} : groupWithKeys(state, path.group)->services;
    if (std::ranges::none_of(services, [&](Service service) { return bearer.token.allows(service, function); })) {
        throw Error(ErrorCode::InsufficientScope,
                    "The token lacks the scope " + documents::scopeOf(services.first(), function) + '.',
                    "Have the handset ask for that scope when it signs in, and the issuer grant it.");
    }
}

std::string entityTagOf(const Ledger& ledger, const User& user, const XcapPath& path)
{
    return tagOfDocument(documentAt(ledger, user, path));
}

std::vector<XcapPath> documentsIn(const XcapPath& path, const QString& clientId)
{
    XcapPath document = path;
    document.isFolder = false;
    // A user's UE configuration is there under any name, so a device that has yet to give its own can fetch it too.
    if (path.isFolder && path.kind == XcapPath::Kind::UeConfiguration) {
        document.ueId = clientId.isEmpty() ? "default" : clientId;
    }
    return {document};
}

bool readsDocument(const transport::HttpRequest& request)
{
    return request.method == "GET" || request.method == "HEAD" ||
           (request.method == "POST" &&
            transport::leadingToken(request.headers.value("Content-Type")) ==
                transport::leadingToken(documents::media::gmop) &&
            documents::asksForGroupWithoutMembers(request.body));
}

transport::HttpResponse documentResponse(const transport::HttpRequest& request, std::string_view mediaType,
                                         std::string document, const std::string& tag)
{
    const std::string quotedTag = '"' + tag + '"';
    const auto matches = [&](const std::string& held) {
        return held == "*" || held == quotedTag || held == "W/" + quotedTag;
    };
    if (request.method != "POST" && std::ranges::any_of(request.headers.items("If-None-Match"), matches)) {
        return {304, {{"ETag", quotedTag}}};
    }
    return {200, {{"Content-Type", std::string(mediaType)}, {"ETag", quotedTag}}, std::move(document)};
}

transport::HttpResponse refusalToWrite(const XcapPath& path)
{
    return {405, {{"Allow", path.kind == XcapPath::Kind::GroupDocument ? "GET, HEAD, POST" : "GET, HEAD"}}};
}

namespace {

transport::HttpResponse serveDocument(const Ledger& ledger, const Bearer* bearer, const XcapPath& asked,
                                      const transport::HttpRequest& request)
{
    const XcapPath path = documentsIn(asked, {}).front();
    const bool isPost = request.method == "POST";
    if ((isPost && path.kind != XcapPath::Kind::GroupDocument) || !readsDocument(request)) {
        return refusalToWrite(path);
    }
    if (path.kind == XcapPath::Kind::GroupKeys) {
        throw Error(ErrorCode::Forbidden, "Keys cannot be fetched.", "Have the handset subscribe to them.");
    }
    if (bearer != nullptr) {
        requireAccess(ledger.state(), *bearer, path);
    }

    std::string document = bearer != nullptr ? documentAt(ledger, bearer->user, path) : configurationAt(ledger, path);
    const std::string tag = tagOfDocument(document);
    if (isPost) {
        document = documents::writeGroupDocument(groupDocumentOf(ledger.state(), path.group));
    }
    return documentResponse(request, mediaTypeAt(path), std::move(document), tag);
}

} // namespace

transport::HttpResponse serveXcap(Ledger& ledger, const TokenIssuer& tokens, const transport::HttpRequest& request)
{
    const Outcome<XcapPath> asked = attempt([&] { return documents::readXcapPath(request.target); });
    // A handset learns from its initial configuration where to sign in, so it has no token yet.
    if (asked.ok() && asked.value().kind == XcapPath::Kind::InitialConfiguration) {
        return serveDocument(ledger, nullptr, asked.value(), request);
    }
    const StartUpStep step =
        asked.ok() && !asked.value().isAtCms() ? StartUpStep::GroupKeys : StartUpStep::Configuration;
    const Outcome<Bearer> bearer = attempt([&] { return tokens.bearerOf(request); });
    if (!bearer.ok()) {
        tokens.noteRefusedToken(request, step, bearer.error());
    }
    const UserId user = bearer.value().user.id;
    const QString device = deviceOf(ledger.state(), bearer.value());
    try {
        transport::HttpResponse response = serveDocument(ledger, &bearer.value(), asked.value(), request);
        noteStep(ledger, user, device, step);
        return response;
    } catch (const Error& error) {
        noteRefusal(ledger, user, device, step, error);
        throw;
    }
}

} // namespace muster::site
