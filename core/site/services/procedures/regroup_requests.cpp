#include "documents/sip/regroup_body.h"
#include "model/membership.h"
#include "site/rules/keys/holdings.h"
#include "site/rules/regroups/regroups.h"
#include "site/services/procedures/procedures.h"
#include "site/services/sip/sip_request.h"

namespace muster::site {
namespace {

using documents::RegroupBody;
using documents::Warning;

std::optional<Warning> createForRadio(Change& change, const Radio& radio, const RegroupBody& body)
{
    const SiteState& state = change.state();
    Regroup regroup{
        .id = body.regroup, .name = body.name, .kind = LocalRegroup{body.preconfiguredGroup, body.seed.has_value()}};
    if (!state.isMember(regroup.preconfigured(), radio.user) || state.activeKey(regroup.preconfigured()) == nullptr) {
        throw Error(ErrorCode::NoKey, "The preconfigured group is not one of the user's, or has no key.");
    }
    if (body.groups.empty() == body.users.empty()) {
        throw Error(ErrorCode::Malformed, "A regroup request lists either groups or users.");
    }
    for (const GroupId& group : body.groups) {
        if (state.group(group) == nullptr) {
            return Warning::NoSuchGroup;
        }
        // The requester hears and talks in the regroup, which takes the place of each of its groups.
        if (!state.isMember(group, radio.user) || state.isReceiveOnly(group, radio.user)) {
            return Warning::MayNotCreateRegroup;
        }
        if (!regroup.groups.contains(group)) {
            regroup.groups.append(group);
        }
    }
    for (const UserId& id : body.users) {
        const User* user = state.userWithAnyId(id);
        if (user == nullptr) {
            return Warning::UserUnknown;
        }
        regroup.users.insert(user->id);
    }
    // The requester chose the seed, so it is a member and a holder whether or not it listed itself.
    if (!isMember(state, regroup, radio.user)) {
        regroup.users.insert(radio.user);
    }

    try {
        startRegroup(change, regroup, body.seed);
    } catch (const Error& error) {
        switch (error.code()) {
        case ErrorCode::AlreadyExists: return Warning::RegroupIdInUse;
        case ErrorCode::AlreadyRegrouped: return Warning::GroupRegrouped;
        default: throw;
        }
    }
    markSent(change, radio.number, {.give = {state.activeKey(regroup.id)->number}});
    change.commit(api::RegroupCreate::route.name);
    return std::nullopt;
}

std::optional<Warning> removeForRadio(Change& change, const Radio& radio, const RegroupBody& body)
{
    const Regroup* regroup = change.state().liveRegroup(body.regroup);
    if (regroup == nullptr) {
        return Warning::NoSuchGroup;
    }
    if (regroup->isKeyedByPartner() || regroup->createdBy != radio.user.text()) {
        return Warning::MayNotRemoveRegroup;
    }
    if (emergencyWithin(change.state(), *regroup) != nullptr) {
        return Warning::RegroupInEmergency;
    }
    stopRegroup(change, *regroup);
    change.commit(api::RegroupEnd::route.name);
    return std::nullopt;
}

/// One for each encrypted part, which differs each time that a radio writes it. A request wholly in clear may rightly
/// come again, and so has none.
std::vector<crypto::Digest> fingerprintsOf(const SipRequest& request, const transport::BodyPart& regroup)
{
    std::vector<crypto::Digest> fingerprints;
    for (const transport::BodyPart& part : request.parts) {
        if (part.content.find("CipherValue") != std::string::npos ||
            part.content.find(";key-id=") != std::string::npos) {
            fingerprints.push_back(crypto::sha256(asBytes(regroup.content + part.content)));
        }
    }
    return fingerprints;
}

std::optional<Warning> act(const SipContext& site, const RadioSession& session, const RegroupBody& body)
{
    const Radio& radio = *site.ledger.state().radio(session.radio);
    const User& user = *site.ledger.state().user(radio.user);
    const bool creates = body.action == RegroupBody::Action::Create;
    if (!session.bindings.contains(body.service)) {
        return Warning::UserUnknown;
    }
    if (!user.mayRegroup) {
        return creates ? Warning::MayNotCreateRegroup : Warning::MayNotRemoveRegroup;
    }
    Change change(site.ledger, user.id.text());
    return creates ? createForRadio(change, radio, body) : removeForRadio(change, radio, body);
}

} // namespace

transport::SipMessage regroupForRadio(const SipContext& site, RadioSession& session, const SipRequest& request)
{
    const auto part = std::ranges::find_if(request.parts, [](const transport::BodyPart& candidate) {
        return documents::serviceOfRegroupType(transport::leadingToken(candidate.contentType)).has_value();
    });
    if (part == request.parts.end()) {
        return transport::responseTo(request.message, 415);
    }
    if (!request.keys || request.upload) {
        throw Error(ErrorCode::BadSignature, "A regroup request must be signed under the CSK of its authorisation.");
    }
    const RegroupBody body = documents::readRegroupBody(part->content, request.keys.get());
    const std::vector<crypto::Digest> fingerprints = fingerprintsOf(request, *part);
    if (std::ranges::any_of(fingerprints, [&](const crypto::Digest& one) { return session.granted.contains(one); })) {
        throw Error(ErrorCode::Forbidden, "The request has been made before.");
    }
    const std::optional<Warning> warning = act(site, session, body);
    if (!warning) {
        session.granted.insert(fingerprints.begin(), fingerprints.end());
    }
    return warning ? refusal(site.ledger.identities(), request.message, *warning, body.service)
                   : transport::responseTo(request.message, 200);
}

} // namespace muster::site
