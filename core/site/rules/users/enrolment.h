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
};

RadioCredentials credentialsOf(const Ledger& ledger, RadioNumber radio);

/// Their credentials and TrKs are erased, and their connections end. Returns how many were not void already.
int voidRadiosOf(Change& change, const UserId& user);

api::FileReport enrolUsers(Change& change, const api::UserEnrol& request);

} // namespace muster::site
