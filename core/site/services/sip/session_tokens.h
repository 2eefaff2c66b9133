#pragma once

#include "site/services/sip/sip_request.h"

/// Which session an access token in a SIP request belongs to.
namespace muster::site {

/// The token of an info body, checked.
struct ShownToken {
    ShownToken(const SipContext& site, const documents::InfoBody& info);

    Bearer bearer;
    SessionToken summary;
    /// Of the device, as the token or else the info body names it. May be empty.
    QString clientId;
};

/// The session that the request came in, if the token is its own. Otherwise, behind the SIP core, that of the same user
/// and device; or else a new one. On a connection of its own, another user's token means that the handset has changed
/// hands, which ends the earlier session. Throws `Unauthenticated` where an enrolled radio would change hands.
RadioSession& sessionFor(const SipContext& site, SipRequest& request, const ShownToken& token);

/// Throws `Unauthenticated` unless the token is that of the session's user and device.
void requireOwnToken(const SiteState& state, const RadioSession& session, const ShownToken& token);

/// The info body names the session's own user and device, as far as it names any.
bool isAboutOwnUser(const SiteState& state, const RadioSession& session, const documents::InfoBody& info);

/// Lets the session last until the token expires.
void keepToken(RadioSession& session, const ShownToken& token);

} // namespace muster::site
