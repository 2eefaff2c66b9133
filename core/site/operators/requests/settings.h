#pragma once

#include "api/requests/settings_requests.h"
#include "site/ledger/change.h"

/// The requests that change more than the ledger's records, and so commit by themselves.
namespace muster::site {

class Listeners;

struct SettingsContext {
    Ledger& ledger;
    /// Null unless the site is served.
    Listeners* listeners;
    Author author;
    bool preview;
};

api::SettingsView showSettings(const Ledger& ledger, const Listeners* listeners);
api::Report changeCertificate(const SettingsContext& site, const api::SiteCertificate& request);

/// Puts the settings on disk and the change in the audit log, or else neither.
void commitWithSettings(Change& change, Ledger& ledger, const store::SiteFile& settings, const char* action);

// Where the site listens, and the name by which radios reach it.

/// Brings the host and the listening address to their usual spelling. Throws `InvalidValue`, also for an address that
/// is not this machine's.
void checkAddress(store::SiteFile& settings);

api::Report changeAddress(const SettingsContext& site, const api::SiteAddress& request);

} // namespace muster::site
