#pragma once

#include "api/requests/partner_requests.h"
#include "media/signalling.h"
#include "site/ledger/change.h"

/// Renewing an SPK with no gap: each side accepts two until it has seen the other use the new one.
namespace muster::site {

/// Makes this the partner's only SPK, and stores the partner's record.
void setSpk(Change& change, Partner partner, const media::SignallingKey& spk);
void eraseSpks(Change& change, const Partner& partner);

void renewSpk(Change& change, const api::PartnerRenew& request);
/// Whoever knew the site's old secrets knew its SPKs. One that is on its way may have been taken already, so that
/// renewal is finished first, and another follows it.
void renewSpkAfterRoll(Change& change, Partner partner);
/// The partner has yet to take an SPK that was made after the last roll of the KMS.
bool awaitsRoll(const Ledger& ledger, const Partner& partner);
/// The partner has a new SPK, and has sent it under `signedUnder`. Throws `Conflict` if this site's renewal goes first.
void takeNewSpk(Change& change, Partner partner, const media::SignallingKey& spk, quint32 signedUnder);
/// The partner has signed under that SPK, or has answered that it has it.
void noteSpkInUse(Ledger& ledger, Partner partner, quint32 id);

} // namespace muster::site
