#pragma once

#include "model/ids.h"

/// The rows of the vault. Each secret is bound to its name, so a name never changes.
namespace muster::site::secrets {

inline constexpr const char* sakkeMaster = "kms/sakke";
inline constexpr const char* eccsiMaster = "kms/eccsi";
inline constexpr const char* tokenSigningKey = "tokens/key";
inline constexpr const char* authorityCertificate = "tls/authority-certificate";
inline constexpr const char* authorityKey = "tls/authority-key";
/// These three are there only once the authority has been renewed, or while a certificate is supplied.
inline constexpr const char* formerAuthorityCertificate = "tls/former-authority-certificate";
inline constexpr const char* suppliedChain = "tls/supplied-chain";
inline constexpr const char* suppliedKey = "tls/supplied-key";
/// Only once the authority has been replaced: a certificate for each key by the one before it, newest first.
inline constexpr const char* authorityLinks = "tls/authority-links";
/// Only once a token has been made.
inline constexpr const char* metricsTokenHash = "metrics/token";
/// Only while an outside KMS is set: the account file as it was given.
inline constexpr const char* outsideKmsAccount = "kms/account";
/// Only where the MC service server, or the CMS, has an account of its own there.
inline constexpr const char* outsideKmsServerAccount = "kms/server-account";
inline constexpr const char* outsideKmsCmsAccount = "kms/cms-account";
/// See `OutsideKeys`.
inline constexpr const char* outsideKmsKeys = "kms/outside";

/// A GMK followed by its RAND, or a seed.
inline QString of(KeyNumber key)
{
    return "key/" + QString::number(key.value);
}

/// See `RadioCredentials`.
inline QString of(RadioNumber radio)
{
    return "radio/" + QString::number(radio.value);
}

/// An SPK followed by its RAND. `peer` is a partner's domain, or the identity of the interworking function.
inline QString spkOf(const QString& peer, quint32 id)
{
    return "spk/" + peer + u'/' + QString::number(id, 16);
}

/// There from a roll of the KMS until the partner has an SPK that was made after it: see `renewSpkAfterRoll`.
inline QString staleSpkOf(const QString& partner)
{
    return "stale-spk/" + partner;
}

/// A whole InterKMRec.
inline QString interKmRecOf(const UserId& user, const QString& secondaryId)
{
    return "interkmrec/" + user.text() + u'/' + secondaryId;
}

/// See `PasswordHash`.
inline QString passwordOf(const QString& operatorName)
{
    return "operator/" + operatorName.toCaseFolded();
}

inline QString passwordOf(const UserId& user)
{
    return "password/" + user.text();
}

/// The TrK and InK of the user's radios that are not enrolled, in the form of their file.
inline QString transportKeysOf(const UserId& user)
{
    return "trk/" + user.text();
}

} // namespace muster::site::secrets
