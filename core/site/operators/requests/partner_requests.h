#pragma once

#include "api/requests/partner_requests.h"
#include "api/requests/regroup_requests.h"
#include "site/operators/requests/requests.h"

/// The requests that need the KMS's keys, or a partner's answer.
namespace muster::site {

void answerOffer(const Invocation& in, const api::PartnerOffer& request);
void answerAccept(const Invocation& in, const api::PartnerAccept& request);

/// If they name partners' groups, each partner is asked first. Nothing is made until all have answered or are given up.
void answerRegroupCreate(const Invocation& in, const api::RegroupCreate& request);
void answerRegroupAdd(const Invocation& in, const api::RegroupAdd& request);

} // namespace muster::site
