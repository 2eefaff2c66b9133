#pragma once

#include "api/requests/sign_in_requests.h"
#include "documents/common/protection_keys.h"
#include "site/ledger/change.h"
#include "site/rules/users/passwords.h"

/// What a user's handsets have in place of an enrolment: a password at the site's issuer, and a TrK and InK for the
/// KMS.
namespace muster::site {

std::optional<PasswordHash> passwordOf(const Ledger& ledger, const User& user);
/// Also ends the user's sign-ins.
void setUserPassword(Change& change, const QString& userText, const PasswordHash& password);

std::optional<documents::TransportKeys> transportKeysOf(const Ledger& ledger, const User& user);
api::FileReport exportTransportKeys(Change& change, const api::TransportKeysExport& request);
void loadTransportKeys(Change& change, const api::TransportKeysLoad& request);
void removeTransportKeys(Change& change, const api::TransportKeysRemove& request);

/// Erases the password and the transport keys, which a lost handset may have stored, and ends the user's sign-ins.
void voidSecretsOf(Change& change, const UserId& id);

} // namespace muster::site
