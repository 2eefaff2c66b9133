#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

struct CertificateView {
    QString subject;
    QString issuer;
    QStringList hosts;
    /// When the first certificate in the chain expires.
    Instant expires;
    /// SHA-256, in hex.
    QString fingerprint;

    void fields(auto& field)
    {
        field("subject", subject);
        field("issuer", issuer);
        field("hosts", hosts);
        field("expires", expires);
        field("fingerprint", fingerprint);
    }
};

struct SettingsView {
    QString listenAddress;
    QString host;
    int sipPort = 0;
    int httpsPort = 0;
    CertificateView authority;
    /// Only while the site is served, since it is made at each start.
    std::optional<CertificateView> ownCertificate;
    std::optional<CertificateView> suppliedCertificate;
    /// As in `SiteStatusView`.
    QString certificateWarning;

    void fields(auto& field)
    {
        field("listen_address", listenAddress);
        field("host", host);
        field("sip_port", sipPort);
        field("https_port", httpsPort);
        field("authority", authority);
        field("own_certificate", ownCertificate);
        field("supplied_certificate", suppliedCertificate);
        field("certificate_warning", certificateWarning);
    }
};

struct SiteSettingsRequest {
    static constexpr Route route{"site.settings", Role::Viewer, Effect::Query};
    using Reply = SettingsView;

    void fields(auto& /*field*/) {}
};

/// Sets what is given. A site that is served listens there at once, and keeps the connections that it has.
struct SiteAddress {
    static constexpr Route route{"site.address", Role::Administrator, Effect::Change};
    using Reply = Report;

    std::optional<QString> listenAddress;
    std::optional<QString> host;
    std::optional<int> sipPort;
    std::optional<int> httpsPort;

    void fields(auto& field)
    {
        field("listen_address", listenAddress);
        field("host", host);
        field("sip_port", sipPort);
        field("https_port", httpsPort);
    }
};

/// Supplies a TLS certificate, or goes back to the site's own.
struct SiteCertificate {
    static constexpr Route route{"site.certificate", Role::Administrator, Effect::Change};
    using Reply = Report;
    static constexpr std::size_t largestFile = std::size_t{64} * 1024;

    /// Both are PEM.
    static SiteCertificate supplying(Bytes&& chain, Bytes&& key)
    {
        return {.files = {{"chain", std::move(chain)}, {"key", std::move(key)}}};
    }

    bool own = false;
    std::vector<PrivateFile> files;

    void fields(auto& field) { field("own", own); }
};

struct SitePassphrase {
    static constexpr Route route{"site.passphrase", Role::Administrator, Effect::Change};
    using Reply = Report;

    static SitePassphrase changing(ByteView from, ByteView to) { return {{{"old", from}, {"new", to}}}; }

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

/// Lets a PKCS#11 token unlock this node's folder too, or takes that from every token.
struct SiteToken {
    static constexpr Route route{"site.token", Role::Administrator, Effect::Change};
    using Reply = Report;

    /// The URI may hold a PIN, so it travels as a file. An empty one removes the tokens.
    static SiteToken naming(ByteView uri, ByteView passphrase)
    {
        return {uri.empty(), {{"uri", uri}, {"passphrase", passphrase}}};
    }

    bool remove = false;
    std::vector<PrivateFile> files;

    void fields(auto& field) { field("remove", remove); }
};

/// Vouches for the clock of the node that answers, after it has leapt.
struct SiteClock {
    static constexpr Route route{"site.clock", Role::Administrator, Effect::Change};
    using Reply = Report;

    void fields(auto& /*field*/) {}
};

/// Puts every user who is not locked out in one preconfigured group, which is made or marked as such if need be.
struct GroupOfEveryone {
    static constexpr Route route{"group.everyone", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    /// By default a preconfigured group that has everybody already, or else "Everyone".
    QString group;

    void fields(auto& field) { field("group", group); }
};

} // namespace muster::api
