#include "site/services/https/xcap_documents.h"

#include "crypto/hash.h"
#include "documents/xcap/user_profile.h"
#include "model/membership.h"
#include "site/rules/users/outside_radios.h"

namespace muster::site {
namespace {

using documents::XcapPath;

std::string profileOf(const SiteState& state, const User& user, Service service)
{
    documents::UserProfile profile{
        .service = service, .user = user.idFor(service), .name = user.name, .allowRegroup = user.mayRegroup};
    QList<GroupId> groups = state.groupsOf(user.id);
    for (const Regroup* regroup : temporaryGroupsOf(state)) {
        if (isMember(state, *regroup, user.id)) {
            groups.append(regroup->id);
        }
    }
    std::ranges::sort(groups, std::less{});
    for (const GroupId& id : std::as_const(groups)) {
        if (const Group group = *groupWithKeys(state, id); group.services.contains(service)) {
            profile.groups.push_back({id, group.name});
            if (group.affiliation == Affiliation::Implicit) {
                profile.implicitAffiliations.push_back(id);
            }
        }
    }
    return documents::writeUserProfile(profile);
}

std::string groupDocumentFor(const SiteState& state, const User& user, const GroupId& id)
{
    documents::GroupDocument document = groupDocumentOf(state, id);
    document.members = {{user.id, user.mcvideoId, user.mcdataId, user.name, isReceiveOnlyInEither(state, id, user.id)}};
    return documents::writeGroupDocument(document);
}

std::string documentAt(const SiteState& state, const User& user, const XcapPath& path)
{
    return path.kind == XcapPath::Kind::UserProfile ? profileOf(state, user, path.service)
                                                    : groupDocumentFor(state, user, path.group);
}

} // namespace

std::string tagOfDocument(std::string_view document)
{
    const crypto::Digest digest = crypto::sha256(asBytes(document));
    return toHex(ByteView(digest).first(12));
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
                                      .inClear = emergency != nullptr && emergency->mode == EmergencyMode::Clear};
    if (const Regroup* itself = state.regroup(id)) {
        document.constituents = markOf(state, *itself).constituents;
    } else if (const Regroup* holding = state.regroupHolding(id); holding != nullptr && holding->isTemporaryGroup()) {
        document.regrouped = markOf(state, *holding);
    }
    return document;
}

bool mayRead(const SiteState& state, const User& user, const XcapPath& path)
{
    if (path.kind == XcapPath::Kind::UserProfile) {
        return path.user == user.idFor(path.service) && path.profileIndex <= 1;
    }
    const Regroup* regroup = state.regroup(path.group);
    return path.kind != XcapPath::Kind::RegroupMark && (regroup == nullptr || regroup->isTemporaryGroup()) &&
           isMemberOfEither(state, path.group, user.id);
}

void requireAccess(const SiteState& state, const Bearer& bearer, const XcapPath& path)
{
    if (bearer.radio == nullptr && !isInGoodStanding(state, bearer.user)) {
        throw Error(ErrorCode::Forbidden, "No radio of this user has been approved since its lock-out.");
    }
    if (!mayRead(state, bearer.user, path)) {
        throw Error(ErrorCode::Forbidden, "A user may read only its own profile and its own groups.");
    }
    if (path.kind == XcapPath::Kind::UserProfile) {
        bearer.token.require(path.service, documents::Function::Cms);
        return;
    }
    const auto inScope = [&](Service service) { return bearer.token.allows(service, documents::Function::Gms); };
    if (std::ranges::none_of(groupWithKeys(state, path.group)->services, inScope)) {
        throw Error(ErrorCode::InsufficientScope, "The token has no scope for managing groups of that service.");
    }
}

std::string entityTagOf(const SiteState& state, const User& user, const XcapPath& path)
{
    return tagOfDocument(documentAt(state, user, path));
}

transport::HttpResponse serveXcap(const Ledger& ledger, const TokenIssuer& tokens,
                                  const transport::HttpRequest& request)
{
    const Bearer bearer = tokens.bearerOf(request);
    const XcapPath path = documents::readXcapPath(request.target);
    if (request.method != "GET" || path.kind == XcapPath::Kind::GroupKeys) {
        throw Error(ErrorCode::Forbidden, "Documents can only be fetched here, and keys only subscribed to.");
    }
    requireAccess(ledger.state(), bearer, path);

    std::string document = documentAt(ledger.state(), bearer.user, path);
    const std::string_view type = path.kind == XcapPath::Kind::UserProfile
                                      ? documents::serviceNames(path.service).profileType
                                      : documents::media::groupDocument;
    transport::Headers headers{{"Content-Type", std::string(type)}, {"ETag", '"' + tagOfDocument(document) + '"'}};
    return {200, std::move(headers), std::move(document)};
}

} // namespace muster::site
