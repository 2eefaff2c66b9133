#pragma once

#include "base/bytes.h"

#include <QStringList>

namespace muster::site {

enum class ChosenSecret {
    /// The site's. Whoever has a copy of the folder or a backup can guess at it without limit.
    Passphrase,
    /// An operator's or a member's, at which guessing is throttled.
    Password,
};

/// Throws `InvalidValue` if it is short, or if zxcvbn estimates that it takes too few guesses. `names` are what a
/// guesser would try first: the site's domain, and what the person is called.
void requireHardToGuess(ByteView secret, ChosenSecret kind, const QStringList& names);

} // namespace muster::site
