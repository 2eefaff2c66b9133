#pragma once

#include "app/common/command_line.h"
#include "crypto/secret.h"

namespace muster::app {

/// `--passphrase-file FILE`
Parameter passphraseOption();
/// `--password-file FILE`
Parameter passwordOption();

enum class Ask { Once, Twice };

/// Where a secret that people type comes from, and what it is called.
struct SecretSource {
    const char* option;
    const char* variable;
    /// "passphrase"
    const char* noun;
    /// "The site's passphrase"
    const char* title;
    const char* prompt;
};

inline constexpr SecretSource passphraseSource{"--passphrase-file", "MUSTER_PASSPHRASE", "passphrase",
                                               "The site's passphrase", "Site passphrase: "};
inline constexpr SecretSource passwordSource{"--password-file", "MUSTER_PASSWORD", "password",
                                             "The operator's password", "Password: "};
inline constexpr SecretSource newPasswordSource{"--new-password-file", "MUSTER_NEW_PASSWORD", "password",
                                                "The new password", "New password: "};

/// From the file that the option names, else from the variable, else from a prompt if standard input is a terminal. A
/// file's byte-order mark and trailing line ends are not part of it. Throws `WrongCall` if there is no source,
/// `InvalidValue` or `File`.
crypto::SecretBytes readSecret(const Arguments& arguments, const SecretSource& source, Ask ask = Ask::Once);
/// The same without the prompt, for a program that has its own way to ask.
std::optional<crypto::SecretBytes> givenSecret(const Arguments& arguments, const SecretSource& source);

inline crypto::SecretBytes readPassphrase(const Arguments& arguments, Ask ask = Ask::Once)
{
    return readSecret(arguments, passphraseSource, ask);
}

/// For opening a folder. With a token, and no passphrase given, it is empty and nothing is asked.
inline crypto::SecretBytes readPassphraseUnless(bool hasToken, const Arguments& arguments)
{
    return hasToken ? givenSecret(arguments, passphraseSource).value_or(crypto::SecretBytes())
                    : readPassphrase(arguments);
}

} // namespace muster::app
