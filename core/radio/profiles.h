#pragma once

#include "documents/xcap/user_profile.h"
#include "documents/xcap/xcap_diff.h"
#include "radio/radio_state.h"

#include <map>

namespace muster::radio {

/// The user's three profiles as last fetched, and which of them must be fetched again. At first that is all.
class Profiles {
public:
    /// A profile to fetch. News that comes while it is on its way makes it due again.
    std::optional<Service> takeNextDue();
    void set(Service service, std::string etag, const documents::UserProfile& profile);

    void noteChanges(const documents::XcapDiff& diff);
    void distrustAll() { m_due.insert(allServices.begin(), allServices.end()); }

    /// Those of all the services, each once. A group is affiliated if any profile makes that implicit.
    std::vector<JoinedGroup> groups() const;

private:
    struct Fetched {
        std::string etag;
        documents::UserProfile profile;
    };

    std::map<Service, Fetched> m_fetched;
    std::set<Service> m_due{allServices.begin(), allServices.end()};
};

} // namespace muster::radio
