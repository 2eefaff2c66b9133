#pragma once

#include "documents/xcap/xcap_diff.h"
#include "site/services/sip/radio_sessions.h"

namespace muster::site {

/// One message that a connected radio is owed. Its answer is about all the keys in `owed`.
struct Errand {
    enum class Kind {
        /// A NOTIFY with one group's keys.
        Keys,
        /// A NOTIFY of changed profiles and group documents, or of entries that are no longer allowed.
        Documents,
        /// A MESSAGE that creates or removes a regroup.
        Notice,
        /// A MESSAGE with a radio check.
        Check,
        /// A MESSAGE with one CSK or MuSiK, a bearer announcement, or both.
        Download,
    };

    Kind kind = Kind::Keys;
    transport::ConnectionId connection{};
    RadioNumber radio;
    /// For all but `Documents`.
    GroupId subject;
    Owed owed;
    /// These three are for a NOTIFY. `diff` lacks the sealed keys.
    std::string dialogId;
    documents::XcapDiff diff;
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

    bool isNotify() const { return kind == Kind::Keys || kind == Kind::Documents; }
};

/// The NOTIFYs that the session's radio is owed and can be sent now. The session counts them as told, and as
/// outstanding until `settle`.
std::vector<Errand> takeNotifications(const Ledger& ledger, Session& session);
/// Those that the radio's user is in, and those of which the radio was ever sent a key that is still on record. No
/// temporary group is among them, since its profile tells a radio of those.
QSet<const Regroup*> regroupsConcerning(const SiteState& state, const Radio& radio);

/// As `takeNotifications`, for regroup notices and radio checks.
std::vector<Errand> takeNotices(const Ledger& ledger, Session& session);

/// Makes the radio be told again of its profiles, and of the group documents that have changed.
void forgetDocumentsTold(const Ledger& ledger, Session& session);

enum class Reply {
    Accepted,
    /// It is not sent again until something changes.
    Refused,
    /// It is sent again.
    None,
};

void settle(const SiteState& state, Session& session, const Errand& errand, Reply reply);

} // namespace muster::site
