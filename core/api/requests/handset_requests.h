#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

/// The documents of TS 24.484 that a handset starts up with, apart from its user's profile.
enum class ConfigurationDocument { Initial, Ue, Service };

inline EnumNames namesOf(ConfigurationDocument /*document*/)
{
    static constexpr std::array names{"initial", "ue", "service"};
    return names;
}

/// What the configuration documents need that does not follow from the site.
struct HandsetSettings {
    /// The home network's MCC and MNC. The default is the one that is kept for tests.
    QString plmn = "00101";
    /// The access point names for the MC services, for the other servers, and for signing in.
    QString apn = "internet";
    QString coreApn = "internet";
    QString identityApn = "internet";
    /// The OAuth client that handsets sign in as.
    QString clientId = "mcx-handset";

    void fields(auto& field)
    {
        field("plmn", plmn);
        field("apn", apn);
        field("core_apn", coreApn);
        field("identity_apn", identityApn);
        field("client_id", clientId);
    }
};

struct HandsetsView {
    HandsetSettings settings;
    /// The documents that the agency has replaced with its own.
    QList<ConfigurationDocument> uploaded;
    /// Where a handset fetches its initial configuration. It puts its own ID in place of `UEID`.
    QString address;
    /// The initial configuration, for any device.
    QString initialConfiguration;

    void fields(auto& field)
    {
        field("settings", settings);
        field("uploaded", uploaded);
        field("address", address);
        field("initial_configuration", initialConfiguration);
    }
};

struct HandsetsShow {
    static constexpr Route route{"handsets.show", Role::Viewer, Effect::Query};
    using Reply = HandsetsView;

    void fields(auto& /*field*/) {}
};

/// Sets what is given. Each file is one of the agency's own documents, and its root element says which.
struct HandsetsSet {
    static constexpr Route route{"handsets.set", Role::Administrator, Effect::Change};
    using Reply = Report;

    std::optional<QString> plmn;
    std::optional<QString> apn;
    std::optional<QString> coreApn;
    std::optional<QString> identityApn;
    std::optional<QString> clientId;
    /// The uploaded documents to discard, so that the site generates them again.
    QList<ConfigurationDocument> removeDocuments;
    std::vector<PrivateFile> files;

    void fields(auto& field)
    {
        field("plmn", plmn);
        field("apn", apn);
        field("core_apn", coreApn);
        field("identity_apn", identityApn);
        field("client_id", clientId);
        field("remove_documents", removeDocuments);
    }
};

} // namespace muster::api
