#pragma once

#include "api/requests/handset_requests.h"
#include "documents/xcap/configuration.h"
#include "site/ledger/ledger.h"

/// The initial, UE and service configuration that the CMS serves: the site's own, or those that the agency uploaded.
namespace muster::site {

struct StoredHandsets : api::HandsetSettings {
    static constexpr const char* settingName = "handsets";

    /// The agency's own master documents, by `api::ConfigurationDocument`. Empty where the site makes its own.
    std::array<QString, 3> documents;

    QString& uploaded(api::ConfigurationDocument document) { return documents.at(static_cast<std::size_t>(document)); }

    void fields(auto& field)
    {
        HandsetSettings::fields(field);
        field("initial", uploaded(api::ConfigurationDocument::Initial));
        field("ue", uploaded(api::ConfigurationDocument::Ue));
        field("service", uploaded(api::ConfigurationDocument::Service));
    }
};

/// The defaults, until some are set.
StoredHandsets handsetSettingsOf(const SiteState& state);
/// The operator's name for one of the three kinds.
api::ConfigurationDocument configurationDocumentOf(documents::XcapPath::Kind kind);

/// What the site's own initial configuration says, whether or not an uploaded one stands in for it.
documents::InitialConfiguration ownInitialConfiguration(const Ledger& ledger);

/// For a path that `isConfiguration`. That of a UE configuration names one of the site's users.
std::string configurationAt(const Ledger& ledger, const documents::XcapPath& path);

/// Whether the edit may change a document of the CMS for everybody at once.
bool changesConfiguration(const Edit& edit);

} // namespace muster::site
