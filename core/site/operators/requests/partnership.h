#pragma once

#include "api/requests/partner_requests.h"
#include "api/requests/regroup_requests.h"
#include "site/operators/requests/requests.h"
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

// The requests that need the KMS's keys, or a partner's answer.

void answerOffer(const Invocation& in, const api::PartnerOffer& request);
void answerAccept(const Invocation& in, const api::PartnerAccept& request);

/// If they name partners' groups, each partner is asked first. Nothing is made until all have answered or are given up.
void answerRegroupCreate(const Invocation& in, const api::RegroupCreate& request);
void answerRegroupAdd(const Invocation& in, const api::RegroupAdd& request);

} // namespace muster::site
