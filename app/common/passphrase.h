#pragma once

#include "app/common/command_line.h"
#include "crypto/secret.h"

namespace muster::app {

/// `--passphrase-file FILE`
Parameter passphraseOption();

enum class Ask { Once, Twice };

/// The site's passphrase: from `--passphrase-file`, else from `MUSTER_PASSPHRASE`, else from a prompt if standard
/// input is a terminal. A file's byte-order mark and trailing line ends are not part of it. Throws `WrongCall` if there
/// is no source, `InvalidValue` or `File`.
crypto::SecretBytes readPassphrase(const Arguments& arguments, Ask ask = Ask::Once);
/// The same without the prompt, for a program that has its own way to ask.
std::optional<crypto::SecretBytes> givenPassphrase(const Arguments& arguments);

} // namespace muster::app
