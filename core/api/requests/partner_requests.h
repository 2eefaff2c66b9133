#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

/// It is unknown until first tried, and while the site does not serve.
enum class PartnerLinkState { Unknown, Down, Up };

inline EnumNames namesOf(PartnerLinkState /*unused*/)
{
    static constexpr std::array names{"unknown", "down", "up"};
    return names;
}

struct OfferedGroup : GroupRef {
    int memberCount = 0;

    void fields(auto& field)
    {
        GroupRef::fields(field);
        field("member_count", memberCount);
    }
};

struct PartnerView {
    QString domain;
    QString url;
    QString fingerprint;
    Instant since;
    PartnerLinkState link = PartnerLinkState::Unknown;
    std::optional<Instant> linkSince;
    /// Why the link is down, as a lower-case phrase.
    QString trouble;
    Reason troubleCode;
    QString spkId;
    Instant spkSince;
    /// The partner has yet to take a new SPK.
    bool renewing = false;
    /// This site's groups that the partner may regroup.
    QList<GroupRef> shared;
    /// The partner's groups that this site may regroup, as last heard.
    QList<OfferedGroup> offered;
    /// The live regroups that span the two.
    QList<GroupRef> regroups;
    Dialect dialect = Dialect::Standard;

    void fields(auto& field)
    {
        field("domain", domain);
        field("url", url);
        field("fingerprint", fingerprint);
        field("since", since);
        field("link", link);
        field("link_since", linkSince);
        field("trouble", trouble);
        field("trouble_code", troubleCode);
        field("spk_id", spkId);
        field("spk_since", spkSince);
        field("renewing", renewing);
        field("shared", shared);
        field("offered", offered);
        field("regroups", regroups);
        field("dialect", dialect);
    }
};

/// By domain.
struct PartnerList {
    static constexpr Route route{"partner.list", Role::Viewer, Effect::Query};
    using Reply = QList<PartnerView>;

    void fields(auto& /*field*/) {}
};

/// Its one file is for the administrator of the other site. It holds no secret.
struct PartnerOffer {
    static constexpr Route route{"partner.offer", Role::Administrator, Effect::Change};
    using Reply = FileReport;

    void fields(auto& /*field*/) {}
};

struct PartnerReport : FileReport {
    QString domain;
    /// The two administrators compare it by some other channel than the files took.
    QString fingerprint;
    /// What was accepted is an offer, so there is a reply to take back.
    bool needsReply = false;

    void fields(auto& field)
    {
        FileReport::fields(field);
        field("domain", domain);
        field("fingerprint", fingerprint);
        field("needs_reply", needsReply);
    }
};

/// Takes one file: an offer, or the reply to an offer of this site.
struct PartnerAccept {
    static constexpr Route route{"partner.accept", Role::Administrator, Effect::Change};
    using Reply = PartnerReport;

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

/// Sets what is given.
struct PartnerChange {
    static constexpr Route route{"partner.change", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString domain;
    /// If the dialect changes, the partner is sent this site's live keys again.
    std::optional<Dialect> dialect;

    void fields(auto& field)
    {
        field("domain", domain);
        field("dialect", dialect);
    }
};

/// Lets a partner regroup a group.
struct PartnerShare {
    static constexpr Route route{"partner.share", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;
    QString domain;

    void fields(auto& field)
    {
        field("group", group);
        field("domain", domain);
    }
};

/// Also takes the group out of the partner's regroup, if it is in one.
struct PartnerUnshare {
    static constexpr Route route{"partner.unshare", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;
    QString domain;

    void fields(auto& field)
    {
        field("group", group);
        field("domain", domain);
    }
};

/// A new SPK, which takes over once the partner has it.
struct PartnerRenew {
    static constexpr Route route{"partner.renew", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString domain;

    void fields(auto& field) { field("domain", domain); }
};

/// Its regroups end here, and each key of this site's that it was sent is revoked and replaced.
struct PartnerRemove {
    static constexpr Route route{"partner.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString domain;

    void fields(auto& field) { field("domain", domain); }
};

} // namespace muster::api
