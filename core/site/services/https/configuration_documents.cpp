#include "site/services/https/configuration_documents.h"

#include "api/requests/identity_provider_requests.h"
#include "api/requests/kms_requests.h"
#include "documents/tokens/openid.h"
#include "site/ledger/stored_settings.h"

namespace muster::site {
namespace {

std::string ownUeConfiguration(const Ledger& ledger, const UserId& user)
{
    QList<GroupId> ids = ledger.state().groupsOf(user);
    std::ranges::sort(ids, std::less{});
    std::vector<documents::PrioritisedGroup> groups;
    for (const GroupId& id : std::as_const(ids)) {
        if (const Group& group = *ledger.state().group(id); group.services.contains(Service::Mcptt)) {
            groups.push_back({id, group.calls.priority});
        }
    }
    // The schema asks for at least one group. A user who has none gets the GMS's identity there, which is no group's.
    if (groups.empty()) {
        groups.push_back({GroupId::stored(QString::fromStdString(ledger.identities().gms))});
    }
    return documents::writeUeConfiguration(ledger.identities().host, groups);
}

} // namespace

StoredHandsets handsetSettingsOf(const SiteState& state)
{
    return storedSettings<StoredHandsets>(state).value_or(StoredHandsets());
}

api::ConfigurationDocument configurationDocumentOf(documents::XcapPath::Kind kind)
{
    switch (kind) {
    case documents::XcapPath::Kind::InitialConfiguration: return api::ConfigurationDocument::Initial;
    case documents::XcapPath::Kind::UeConfiguration: return api::ConfigurationDocument::Ue;
    default: return api::ConfigurationDocument::Service;
    }
}

documents::InitialConfiguration ownInitialConfiguration(const Ledger& ledger)
{
    const StoredHandsets settings = handsetSettingsOf(ledger.state());
    const Identities& identities = ledger.identities();
    const std::string site = ledger.storage().httpsUrl();
    const std::string xcapRoot = site + std::string(documents::xcapRootPath);
    documents::InitialConfiguration configuration{.domain = identities.host,
                                                  .plmn = settings.plmn.toStdString(),
                                                  .apn = settings.apn.toStdString(),
                                                  .coreApn = settings.coreApn.toStdString(),
                                                  .identityApn = settings.identityApn.toStdString(),
                                                  .authorizationEndpoint = site + "/idms/authorize",
                                                  .tokenEndpoint = site + documents::tokenPath,
                                                  .httpProxy = site,
                                                  .gmsUrl = site,
                                                  .cmsUrl = site,
                                                  .kmsUrl = site,
                                                  .gmsUri = identities.gms,
                                                  .gmsXcapRoot = xcapRoot,
                                                  .cmsXcapRoot = xcapRoot,
                                                  .clientId = settings.clientId.toStdString()};
    for (const Service service : allServices) {
        configuration.serverUris[service] = identities.server;
    }
    if (const auto provider = storedSettings<api::IdentityProviderSettings>(ledger.state());
        provider && !provider->authorizationEndpoint.isEmpty() && !provider->tokenEndpoint.isEmpty()) {
        configuration.authorizationEndpoint = provider->authorizationEndpoint.toStdString();
        configuration.tokenEndpoint = provider->tokenEndpoint.toStdString();
    }
    if (const auto kms = storedSettings<api::KmsView>(ledger.state())) {
        configuration.kmsUrl = kms->url.toStdString();
    }
    return configuration;
}

std::string configurationAt(const Ledger& ledger, const documents::XcapPath& path)
{
    using Kind = documents::XcapPath::Kind;
    std::string master = handsetSettingsOf(ledger.state()).uploaded(configurationDocumentOf(path.kind)).toStdString();
    if (master.empty() && path.kind == Kind::InitialConfiguration) {
        master = documents::writeInitialConfiguration(ownInitialConfiguration(ledger));
    } else if (master.empty() && path.kind == Kind::UeConfiguration) {
        master = ownUeConfiguration(ledger, path.user);
    } else if (master.empty()) {
        master = documents::writeServiceConfiguration(ledger.identities().host);
    }
    return documents::documentForDevice(master, path.ueId);
}

bool changesConfiguration(const Edit& edit)
{
    const auto* setting = std::get_if<Setting>(&edit.record());
    return setting != nullptr &&
           (setting->name == StoredHandsets::settingName || setting->name == api::KmsView::settingName ||
            setting->name == api::IdentityProviderSettings::settingName);
}

} // namespace muster::site
