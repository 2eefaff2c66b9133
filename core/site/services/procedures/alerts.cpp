#include "site/rules/groups/alerts.h"

#include "documents/sip/info_body.h"
#include "site/services/procedures/procedures.h"
#include "site/services/sip/sip_request.h"

namespace muster::site {

std::optional<transport::SipMessage> alertFromRadio(const SipContext& site, RadioSession& session,
                                                    const SipRequest& request)
{
    const documents::InfoBody info = request.info();
    if (!info.alert) {
        return std::nullopt;
    }
    if (!request.keys || request.upload) {
        throw Error(ErrorCode::BadSignature, "An alert must be signed under the CSK of its authorisation.");
    }
    const SiteState& state = site.ledger.state();
    const User& user = *state.user(session.user);
    const auto group = GroupId::parse(QString::fromStdString(info.requestUri));
    Change change(site.ledger, user.id.text());
    if (*info.alert) {
        if (const std::optional<documents::Warning> warning = raiseAlert(change, user, group)) {
            return refusal(site.ledger.identities(), request.message, *warning, info.service);
        }
        // TS 24.379 clause 12.1.2.1: an alert affiliates its sender.
        if (const auto bound = session.bindings.find(info.service); bound != session.bindings.end()) {
            bound->second.wishedGroups = affiliationsOf(state, session, info.service) << group;
        }
    } else if (!info.originatedBy.isNull() && state.userWithAnyId(info.originatedBy) != &user) {
        throw Error(ErrorCode::Forbidden, "A member may cancel only its own emergency alert.",
                    "A dispatcher can cancel any at the console.");
    } else {
        cancelOwnAlert(change, user, group);
    }
    return transport::responseTo(request.message, 200);
}

} // namespace muster::site
