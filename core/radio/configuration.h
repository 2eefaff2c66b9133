#pragma once

#include "client/xcap_client.h"
#include "documents/xcap/user_profile.h"
#include "documents/xcap/xcap_diff.h"
#include "radio/radio_state.h"

#include <map>

namespace muster::radio {

/// The CMS's documents for this user and device, and which of them must be fetched again. At first that is all.
class Configuration {
public:
    explicit Configuration(const documents::Enrolment& enrolment);

    /// The UE configuration, the service configuration and the three profiles.
    std::vector<documents::XcapPath> paths() const;
    /// A document to fetch. News that comes while it is on its way makes it due again.
    std::optional<documents::XcapPath> takeNextDue();
    /// Throws `Malformed`.
    void take(const documents::XcapPath& path, const client::XcapDocument& document);

    void noteChanges(const documents::XcapDiff& diff);
    void distrustProfiles();

    /// Those of all the services, each once. A group is affiliated if any profile makes that implicit.
    std::vector<JoinedGroup> groups() const;

private:
    struct Held {
        documents::XcapPath path;
        std::string etag;
        bool isDue = true;
    };

    std::vector<Held> m_documents;
    std::map<Service, documents::UserProfile> m_profiles;
};

} // namespace muster::radio
