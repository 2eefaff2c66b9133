#pragma once

#include "site/ledger/change.h"
#include "transport/certificates.h"

/// The site's TLS authority, and the certificate that an administrator may have supplied.
namespace muster::site {

std::string authorityPemOf(const Ledger& ledger);
std::optional<std::string> suppliedChainOf(const Ledger& ledger);
std::optional<transport::Credentials> suppliedCredentialsOf(const Ledger& ledger);
/// What a new enrolment file trusts: the site's authority, and the root of a supplied chain that has one.
std::string authoritiesForRadios(const Ledger& ledger);

/// A fresh certificate from the site's authority, for each name that the site is or was reached by.
transport::Credentials makeOwnCredentials(const Ledger& ledger, const store::SiteFile& settings);

/// Gives the authority a new key, which the old one certifies before it is erased.
void replaceAuthority(Change& change);
/// Extends the authority's life, under the same name and key, if it has less than five years left or has yet to start.
void renewAuthorityIfDue(Ledger& ledger);
/// Makes `ca.pem` hold the authority, if it is missing or holds something else.
void publishAuthority(const Ledger& ledger);

/// One for each certificate that needs an administrator.
QList<Reason> certificateWarnings(const Ledger& ledger);

} // namespace muster::site
