#pragma once

#include "api/requests/partner_requests.h"
#include "site/rules/kms/kms.h"

/// Becoming partners, what each may regroup, and parting.
namespace muster::site {

QList<api::PartnerView> listPartners(const Ledger& ledger, const api::PartnerList& request);

api::PrivateFile makeOffer(Change& change, const Kms& kms);
api::PartnerReport acceptPartner(Change& change, Kms& kms, const api::PartnerAccept& request);
void changePartner(Change& change, const api::PartnerChange& request);
void removePartner(Change& change, const api::PartnerRemove& request);

void shareGroup(Change& change, const api::PartnerShare& request);
void unshareGroup(Change& change, const api::PartnerUnshare& request);

} // namespace muster::site
