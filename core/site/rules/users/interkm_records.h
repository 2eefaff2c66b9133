#pragma once

#include "api/requests/interworking_requests.h"
#include "documents/files/interworking.h"
#include "site/ledger/change.h"

/// InterKMRecs, and which client has which (TS 33.180 clause 11.2.3).
namespace muster::site {

/// For the KMS: the record that is associated with the radio, or else one of its user's that is free. The association
/// is durable when this returns.
std::optional<documents::InterKmRec> handOutRecord(Ledger& ledger, const Radio& radio);
/// The radio has declared that it has stored the record with this secondary ID.
void confirmRecord(Ledger& ledger, const Radio& radio, const QString& secondaryId);
void eraseRecord(Change& change, const InterworkingRecord& record);

api::InterworkingView listInterworking(const Ledger& ledger, const api::InterworkingList& request);
void loadInterKmRecs(Change& change, const api::InterworkingLoad& request);
void releaseInterKmRec(Change& change, const api::InterworkingRelease& request);
void deleteInterKmRec(Change& change, const api::InterworkingDelete& request);

} // namespace muster::site
