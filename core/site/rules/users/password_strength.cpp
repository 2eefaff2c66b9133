#include "site/rules/users/password_strength.h"

#include "crypto/secret.h"
#include "model/text.h"

#include <QRegularExpression>

#include <zxcvbn.h>

#include <algorithm>
#include <cmath>

namespace muster::site {
namespace {

// It bounds the time that an estimate takes. Beyond it zxcvbn looks for no patterns, and rewards mere length.
constexpr std::size_t mostOctetsJudged = 100;

// Each name whole, run together, and word by word. zxcvbn wants them in lower case.
QByteArrayList wordsToTryFirst(const QStringList& names)
{
    static const QRegularExpression separators(R"([\s.@_-]+)");
    QStringList words{"muster", "passphrase"};
    for (const QString& name : names) {
        const QString whole = name.left(mostOctetsJudged).toLower();
        const QStringList parts = whole.split(separators);
        words << whole << parts.join(QString()) << parts;
    }
    words.removeAll(QString());
    words.removeDuplicates();
    QByteArrayList encoded(words.size());
    std::ranges::transform(words, encoded.begin(), [](const QString& word) { return word.toUtf8(); });
    return encoded;
}

double guessesFor(ByteView secret, const QStringList& names)
{
    const ByteView judged = secret.first(std::min(secret.size(), mostOctetsJudged));
    crypto::SecretBytes text(judged.size() + 1);
    std::ranges::replace_copy(judged, text.writable().begin(), std::uint8_t{0}, std::uint8_t{' '});

    const QByteArrayList words = wordsToTryFirst(names);
    std::vector<const char*> dictionary(words.size() + 1, nullptr);
    std::ranges::transform(words, dictionary.begin(), &QByteArray::constData);
    return std::exp2(ZxcvbnMatch(reinterpret_cast<const char*>(text.reveal().data()), dictionary.data(), nullptr));
}

} // namespace

void requireHardToGuess(ByteView secret, ChosenSecret kind, const QStringList& names)
{
    const bool isPassphrase = kind == ChosenSecret::Passphrase;
    const QString noun = isPassphrase ? "passphrase" : "password";
    const QString advice = "Choose three or four unrelated words, without the name of the site or the person.";

    // zxcvbn counts octets, and so overrates a few characters that are not ASCII.
    constexpr int fewestCharacters = 8;
    const auto startsCharacter = [](std::uint8_t octet) { return (octet & 0xc0) != 0x80; };
    if (std::ranges::count_if(secret, startsCharacter) < fewestCharacters) {
        fail(ErrorCode::InvalidValue,
             QString("The new %1 has fewer than %2 characters.").arg(noun).arg(fewestCharacters), advice);
    }
    const double fewestGuesses = isPassphrase ? 1e8 : 1e6;
    if (guessesFor(secret, names) < fewestGuesses) {
        fail(ErrorCode::InvalidValue, QString("The new %1 is too easy to guess.").arg(noun), advice);
    }
}

} // namespace muster::site
