#include "app/common/passphrase.h"

#include "model/text.h"
#include "platform/files.h"

#include <openssl/evp.h>
#include <unistd.h>

#include <cstdlib>

namespace muster::app {
namespace {

constexpr int longestPassphrase = 4096;

crypto::SecretBytes passphraseInFile(const QString& path)
{
    const auto content = crypto::SecretBytes::adopt(platform::readFile(path, longestPassphrase));
    std::string_view text = asText(content.reveal());
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
        fail(ErrorCode::InvalidValue, QString("The passphrase file %1 is in UTF-16.").arg(path), "Save it as UTF-8.");
    }
    if (constexpr std::string_view mark = "\xef\xbb\xbf"; text.starts_with(mark)) {
        text.remove_prefix(mark.size());
    }
    while (text.ends_with('\n') || text.ends_with('\r')) {
        text.remove_suffix(1);
    }
    if (text.empty()) {
        fail(ErrorCode::InvalidValue, QString("The passphrase file %1 is empty.").arg(path),
             "Put the passphrase on its first line.");
    }
    return crypto::SecretBytes(asBytes(text));
}

// OpenSSL turns the echo off, and on again even if a signal ends the prompt.
crypto::SecretBytes typedPassphrase(const char* prompt)
{
    crypto::SecretBytes buffer(longestPassphrase + 1);
    auto* characters = reinterpret_cast<char*>(buffer.writable().data());
    if (EVP_read_pw_string(characters, longestPassphrase, prompt, 0) != 0 || *characters == '\0') {
        fail(ErrorCode::InvalidValue, "No passphrase was typed.");
    }
    return crypto::SecretBytes(asBytes(characters));
}

} // namespace

Parameter passphraseOption()
{
    return option("--passphrase-file", "FILE", "Holds the site's passphrase; otherwise MUSTER_PASSPHRASE or a prompt");
}

std::optional<crypto::SecretBytes> givenPassphrase(const Arguments& arguments)
{
    if (const auto path = arguments.valueIfGiven("--passphrase-file")) {
        return passphraseInFile(*path);
    }
    if (const char* text = std::getenv("MUSTER_PASSPHRASE"); text != nullptr && *text != '\0') {
        return crypto::SecretBytes(asBytes(text));
    }
    return std::nullopt;
}

crypto::SecretBytes readPassphrase(const Arguments& arguments, Ask ask)
{
    if (auto given = givenPassphrase(arguments)) {
        return std::move(*given);
    }
    if (::isatty(STDIN_FILENO) == 0) {
        fail(ErrorCode::WrongCall, "The site's passphrase is needed, and there is no terminal to ask on.",
             "Give --passphrase-file FILE, or set MUSTER_PASSPHRASE.");
    }
    crypto::SecretBytes passphrase = typedPassphrase("Site passphrase: ");
    if (ask == Ask::Twice && passphrase != typedPassphrase("The same again: ")) {
        fail(ErrorCode::InvalidValue, "The two passphrases differ.", "Try again.");
    }
    return passphrase;
}

} // namespace muster::app
