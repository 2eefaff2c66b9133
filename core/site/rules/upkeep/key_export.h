#pragma once

#include "api/requests/group_requests.h"
#include "site/ledger/workers.h"
#include "site/rules/kms/kms.h"

namespace muster::site {

/// Records the group's active keys as sent to the members who are owed them, and returns them addressed, by member ID.
std::vector<mikey::Envelope> recordExport(Change& change, const api::GroupExportKeys& request);

/// Seals envelopes into a file of JSON Lines, on the workers and behind all other work. It starts at once, so that the
/// record can be saved meanwhile; but the file goes to nobody unless `deliverTo` is called before the event loop runs.
class ExportSealing {
public:
    using Callback = std::function<void(const Outcome<api::PrivateFile>&)>;

    ExportSealing(std::vector<mikey::Envelope> envelopes, Kms& kms, Workers& workers, crypto::Random& random);

    void deliverTo(Callback done);

private:
    struct Progress;
    std::shared_ptr<Progress> m_progress;
};

} // namespace muster::site
