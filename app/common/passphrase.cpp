#include "app/common/passphrase.h"

#include "model/text.h"
#include "platform/files.h"

#include <openssl/evp.h>
#include <unistd.h>

#include <cstdlib>

namespace muster::app {
namespace {

constexpr int longestPassphrase = 4096;

crypto::SecretBytes secretInFile(const QString& path, const QString& noun)
{
    const auto content = crypto::SecretBytes::adopt(platform::readFile(path, longestPassphrase));
    std::string_view text = asText(content.reveal());
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
        fail(ErrorCode::InvalidValue, QString("The %1 file %2 is in UTF-16.").arg(noun, path), "Save it as UTF-8.");
    }
    if (constexpr std::string_view mark = "\xef\xbb\xbf"; text.starts_with(mark)) {
        text.remove_prefix(mark.size());
    }
    while (text.ends_with('\n') || text.ends_with('\r')) {
        text.remove_suffix(1);
    }
    if (text.empty()) {
        fail(ErrorCode::InvalidValue, QString("The %1 file %2 is empty.").arg(noun, path),
             QString("Put the %1 on its first line.").arg(noun));
    }
    return crypto::SecretBytes(asBytes(text));
}

// OpenSSL turns the echo off, and on again even if a signal ends the prompt.
crypto::SecretBytes typedSecret(const char* prompt, const QString& noun)
{
    crypto::SecretBytes buffer(longestPassphrase + 1);
    auto* characters = reinterpret_cast<char*>(buffer.writable().data());
    if (EVP_read_pw_string(characters, longestPassphrase, prompt, 0) != 0 || *characters == '\0') {
        fail(ErrorCode::InvalidValue, QString("No %1 was typed.").arg(noun));
    }
    return crypto::SecretBytes(asBytes(characters));
}

} // namespace

Parameter passphraseOption()
{
    return option("--passphrase-file", "FILE", "Holds the site's passphrase; otherwise MUSTER_PASSPHRASE or a prompt");
}

Parameter passwordOption()
{
    return option("--password-file", "FILE", "Holds the operator's password; otherwise MUSTER_PASSWORD or a prompt");
}

std::optional<crypto::SecretBytes> givenSecret(const Arguments& arguments, const SecretSource& source)
{
    if (const auto path = arguments.valueIfGiven(source.option)) {
        return secretInFile(*path, source.noun);
    }
    if (const char* text = std::getenv(source.variable); text != nullptr && *text != '\0') {
        return crypto::SecretBytes(asBytes(text));
    }
    return std::nullopt;
}

crypto::SecretBytes readSecret(const Arguments& arguments, const SecretSource& source, Ask ask)
{
    if (auto given = givenSecret(arguments, source)) {
        return std::move(*given);
    }
    if (::isatty(STDIN_FILENO) == 0) {
        fail(ErrorCode::WrongCall, QString("%1 is needed, and there is no terminal to ask on.").arg(source.title),
             QString("Give %1 FILE, or set %2.").arg(source.option, source.variable));
    }
    crypto::SecretBytes secret = typedSecret(source.prompt, source.noun);
    if (ask == Ask::Twice && secret != typedSecret("The same again: ", source.noun)) {
        fail(ErrorCode::InvalidValue, QString("The two %1s differ.").arg(source.noun), "Try again.");
    }
    return secret;
}

} // namespace muster::app
