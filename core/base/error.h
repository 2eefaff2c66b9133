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
    // The environment
    SiteInUse,
    PortInUse,
    NewerFormat,
    Storage,
    Altered,
    DatabaseAway,
    StandbyAway,
    File,
    Unreachable,
    Refused,
    TimedOut,
    Internal,
};

std::string_view nameOf(ErrorCode code);
/// A name from a later version reads as `Internal`.
ErrorCode errorCodeNamed(std::string_view name);

/// What a caller may need to know of a failure, beyond its code.
enum class ErrorTrait {
    None,
    /// It is open whether the change was made.
    Uncertain,
    /// A text may be readable once its encoding is named.
    NeedsEncoding,
};

/// Starts the hint of an `Uncertain` failure.
inline constexpr std::string_view uncertainOutcome = "The change may have been made";

/// The one way to fail. Cause and hint are whole sentences in UTF-8, and never hold a secret.
class Error : public std::exception {
public:
    Error(ErrorCode code, std::string cause, std::string hint = {}, ErrorTrait trait = ErrorTrait::None);

    ErrorCode code() const { return m_code; }
    ErrorTrait trait() const { return m_trait; }
    const std::string& cause() const { return m_cause; }
    const std::string& hint() const { return m_hint; }
    /// The cause, then the hint.
    const char* what() const noexcept override { return m_sentence.c_str(); }

private:
    ErrorCode m_code;
    ErrorTrait m_trait;
    std::string m_cause;
    std::string m_hint;
    std::string m_sentence;
};

} // namespace muster
