#pragma once

#include "documents/xcap/xcap_diff.h"
#include "site/services/delivery/outgoing_messages.h"
#include "site/services/sip/radio_sessions.h"

namespace muster::site {

/// One message that a connected radio is owed. Its answer is about all the keys in `owed`.
struct OutgoingMessage {
    enum class Kind {
        /// A NOTIFY of changed documents, of groups' keys, or of entries that are no longer allowed.
        Changes,
        /// A NOTIFY of the user's affiliations.
        Affiliations,
        /// A MESSAGE that creates or removes a regroup.
        Notice,
        /// A MESSAGE with a radio check.
        Check,
        /// A MESSAGE with one CSK or MuSiK, a bearer announcement, or both.
        Download,
    };

    Kind kind = Kind::Changes;
    SessionId session{};
    /// Zero in a session that is not yet authorised, which is sent no key.
    RadioNumber radio;
    /// For a MESSAGE.
    KeyOwner subject;
    Owed owed;
    /// The fields from here to `ending` are for a NOTIFY. `diff` lacks the sealed keys.
    std::string dialogId;
    documents::XcapDiff diff;
    /// For each element of `diff`: its group, and the keys that go in it, in order.
    std::vector<std::pair<GroupId, QList<KeyNumber>>> keysOfElements;
    std::optional<documents::AffiliationBody> affiliations;
    /// Why this NOTIFY ends its subscription; empty if it does not.
    std::string ending;

    struct Challenge {
        KeyNumber key;
        int round = 0;
        /// What the radio must send back.
        Bytes payload;
    };
    /// For `Check`.
    Challenge challenge;
    /// These two are for `Download`. A bearer with no area is cancelled.
    Service service = Service::Mcptt;
    std::optional<MbmsBearer> bearer;

    bool isNotify() const { return kind == Kind::Changes || kind == Kind::Affiliations; }
};

/// Those that the radio's user is in, and those of which the radio was ever sent a key that is still on record. No
/// temporary group is among them, since its profile tells a radio of those.
QSet<const Regroup*> regroupsConcerning(const SiteState& state, const Radio& radio);

/// The one order of delivery, first to last.
enum class Priority {
    /// The keys that a member needs to talk in a group or regroup that is in emergency.
    Emergency,
    /// Regroup notices, the keys that a member's regroups rest on, and radio checks.
    Regroup,
    /// The keys that have replaced revoked ones, as after a lock-out.
    Replacement,
    Usual,
    /// Signalling keys, which wait for the keys that people talk with.
    Signalling,
    /// The groups in which a radio lacks nothing but a key that has yet to take over.
    Ahead,
};

/// The messages of that priority which the session is owed and can be sent now. The session counts them as outstanding
/// until `settle`.
std::vector<OutgoingMessage> takeMessages(const Ledger& ledger, RadioSession& session, Priority priority);

enum class DeliveryResult {
    Accepted,
    /// It is not sent again until something changes.
    Refused,
    /// It is sent again.
    None,
};

void settle(const SiteState& state, RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply);

// What each of a session's subscriptions is owed next.

/// The NOTIFYs that the session is owed and can be sent now. The session counts them as told, and as outstanding until
/// they are settled. With `only`, the keys of other groups are left for later.
std::vector<OutgoingMessage> takeNotifications(const Ledger& ledger, RadioSession& session,
                                               const QSet<GroupId>* only = nullptr);

void settleNotification(RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply);

/// Makes the session be told again of its profiles, and of the other documents that have changed.
void forgetDocumentsTold(const Ledger& ledger, RadioSession& session);

// Key downloads and bearer announcements: TS 33.180 clauses 5.8 and 5.9.

/// As `takeNotifications`.
std::vector<OutgoingMessage> takeDownloads(const Ledger& ledger, RadioSession& session);
/// A CSK that the radio has accepted takes over here.
void settleDownload(RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply);

/// If the radio has entered the area of a bearer, it is owed that announcement and its MuSiKs again.
void enterArea(Ledger& ledger, RadioSession& session, int area);

} // namespace muster::site
