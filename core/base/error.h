#pragma once

#include <exception>
#include <string>
#include <string_view>

namespace muster {

/// Why something failed. Scripts see these under the names that `nameOf` gives, so a name never changes.
enum class ErrorCode {
    // What was asked
    WrongCall,
    InvalidValue,
    NotFound,
    AlreadyExists,
    AlreadyRegrouped,
    Conflict,
    NoKey,
    OnHold,
    StalePreview,
    // Who asked
    Unauthenticated,
    InsufficientScope,
    Forbidden,
    WrongPassphrase,
    Throttled,
    // What was received
    Malformed,
    Unsupported,
    TooLarge,
    BadSignature,
    CannotDecrypt,
    NotForThisKey,
    WrongSigner,
    UnknownKms,
    InvalidKey,
    DuplicateKey,
    RevokedKey,
    Expired,
    Replayed,
    // The surroundings
    SiteInUse,
    PortInUse,
    NewerFormat,
    Storage,
    DatabaseAway,
    File,
    Unreachable,
    Refused,
    TimedOut,
    Internal,
};

std::string_view nameOf(ErrorCode code);
/// A name from a later version reads as `Internal`.
ErrorCode errorCodeNamed(std::string_view name);

/// Starts the hint of a failure that leaves it open whether a change was made. Clients go by it, so it never changes.
inline constexpr std::string_view uncertainOutcome = "The change may have been made";

/// The one way to fail. Cause and hint are whole sentences in UTF-8, and never hold a secret.
class Error : public std::exception {
public:
    Error(ErrorCode code, std::string cause, std::string hint = {});

    ErrorCode code() const { return m_code; }
    const std::string& cause() const { return m_cause; }
    const std::string& hint() const { return m_hint; }
    /// The cause, then the hint.
    const char* what() const noexcept override { return m_sentence.c_str(); }

private:
    ErrorCode m_code;
    std::string m_cause;
    std::string m_hint;
    std::string m_sentence;
};

} // namespace muster
