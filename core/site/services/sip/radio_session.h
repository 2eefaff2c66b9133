#pragma once

#include "crypto/hash.h"
#include "documents/common/protection_keys.h"
#include "documents/sip/publish_bodies.h"
#include "documents/tokens/access_token.h"
#include "documents/xcap/xcap_path.h"
#include "model/owed.h"
#include "site/services/sip/core_route.h"
#include "transport/sip_dialog.h"

#include <set>

/// What the site knows of a radio while it is connected. Nothing here is stored: a radio that comes back is told
/// everything again.
namespace muster::site {

using SharedKeys = std::shared_ptr<const documents::ProtectionKeys>;

/// Never used again, and never zero.
enum class SessionId : std::uint64_t {};

/// One service that a session has authorised for.
struct Binding {
    SharedKeys keys;
    /// Of its `poc-settings` publication. Empty if it has none.
    std::string entityTag;
    /// Those of a CSK that has been downloaded to the radio, and takes over with its 200.
    SharedKeys offered;

    /// These three are only for a radio behind the SIP core.
    Instant expires = Instant::max();
    bool isThirdParty = false;
    /// Of the radio's own REGISTER, if the core passed that on.
    std::string registerCallId;

    /// The groups that it has asked to affiliate to. Until it asks, the profile's implicit affiliations stand.
    std::optional<QSet<GroupId>> wishedGroups;
    /// The entity tag and the `p-id` of that publication.
    std::string affiliationTag;
    std::string affiliationId;
};

/// One entry of a subscription, and what the radio was last told of it in this session.
struct SubscriptionEntry {
    documents::XcapPath path;
    /// As the radio wrote it.
    std::string selector;
    /// Empty until told, and again whenever it must be told anew.
    std::optional<Owed> told;
    std::string entityTag;
    /// Where the radio's dialect takes those keys in several NOTIFYs: the ones that have yet to leave.
    QList<QList<KeyNumber>> unsent;

    bool isKeys() const { return path.kind == documents::XcapPath::Kind::GroupKeys; }
};

struct Subscription {
    transport::SipDialog dialog;
    /// The `Event` of its NOTIFYs, with the subscriber's `id` if it gave one.
    std::string event;
    /// Null if its NOTIFYs go unprotected inside TLS.
    SharedKeys keys;
    Instant expires;
    std::vector<SubscriptionEntry> entries;
    /// A later list that comes with no token is judged by this one's scopes.
    documents::AccessToken token;
    /// Set for a subscription to the user's affiliations in a service, which has no entries: what it was last told.
    std::optional<documents::AffiliationBody> affiliations;
    /// It is new or has been refreshed, so its next NOTIFY gives the whole state.
    bool owesWholeState = false;
    /// A dialog has one NOTIFY outstanding at most.
    bool busy = false;
};

/// What the radio was last told of a regroup in this session.
struct RegroupNotice {
    Owed told;
    bool busy = false;
    bool refused = false;
};

/// What the radio has answered for in this session, of signalling keys and bearers.
struct Downloads {
    std::map<KeyNumber, Owed> told;
    /// By TMGI.
    std::map<QString, MbmsBearer> announced;
    /// The owners of which a key is on its way. One at a time keeps them in order.
    QSet<KeyOwner> busy;
    /// The MBMS service area that it last reported.
    std::optional<int> area;
};

/// What a session rests on: the access token that lasts longest, of those that it has shown.
struct SessionToken {
    crypto::Digest hash{};
    Instant expires;
    /// Zero unless the token is an enrolled radio's.
    RadioNumber radio;
    /// Empty unless it comes from a sign-in at the site's own issuer.
    QString signIn;
    /// As in the token.
    bool isBound = false;
};

/// One user on one device. Before its service authorisation it has no radio and no binding, and is told only of
/// documents.
struct RadioSession {
    SessionId id{};
    /// The radio's own, or the SIP core's.
    transport::ConnectionId connection{};
    UserId user;
    RadioNumber radio;
    SessionToken token;
    /// Its SIP identity.
    std::string address;
    std::map<Service, Binding> bindings;
    /// By the ID of the dialog.
    std::map<std::string, Subscription> subscriptions;
    std::map<GroupId, RegroupNotice> notices;
    /// The keys under which a radio check is outstanding.
    QSet<KeyNumber> checking;
    Downloads downloads;
    /// Hashes of the regroup requests that it has had granted.
    std::set<crypto::Digest> granted;
    /// Set behind the SIP core.
    std::optional<CoreRoute> coreRoute;
    /// Since when requests through the core have brought no answer of the radio's.
    std::optional<std::chrono::steady_clock::time_point> unheardSince;

    bool isAuthorised() const { return radio != RadioNumber(); }
    /// Gives the binding another CSK, and so too the subscriptions that were under its last.
    void replaceKeys(Binding& binding, SharedKeys keys);
    /// The CSK of that ID, of whichever service; or null. A SUBSCRIBE may also use one that a subscription brought.
    SharedKeys keysWithId(std::uint32_t keyId, std::string_view method) const;
};

} // namespace muster::site
