#pragma once

#include "api/requests/user_requests.h"
#include "crypto/hash.h"
#include "documents/common/protection_keys.h"
#include "site/ledger/change.h"

namespace muster::site {

/// What the site keeps of an enrolment. It cannot make the file again.
struct RadioCredentials {
    crypto::Digest clientSecretHash{};
    documents::TransportKeys transportKeys;
    /// Once the radio is bound.
    std::optional<crypto::Digest> deviceSecretHash;
};

RadioCredentials credentialsOf(const Ledger& ledger, RadioNumber radio);

/// Somebody has shown the secret of this radio's enrolment file, and perhaps a device secret. The first device secret
/// binds the radio, durably. Throws `Unauthenticated` if the file has run out; and also if the radio is bound to
/// another device, which raises an alarm with `source` in it.
void claimEnrolment(Ledger& ledger, RadioNumber number, const std::optional<crypto::Digest>& deviceSecretHash,
                    const QString& source);
/// For a site that knows its past only up to that time. A file that was unused and good then may have been used since,
/// so it no longer runs out.
void keepUnusedEnrolments(Change& change, Instant knownUntil);

/// Their credentials and TrKs are erased, and their connections end. Returns how many were not void already.
int voidRadiosOf(Change& change, const UserId& user);

api::FileReport enrolUsers(Change& change, const api::UserEnrol& request);

} // namespace muster::site
