#include "base/error.h"

#include <algorithm>
#include <array>
#include <utility>

namespace muster {
namespace {

constexpr std::array errorNames{
    std::pair{ErrorCode::WrongCall, "wrong_call"},
    std::pair{ErrorCode::InvalidValue, "invalid_value"},
    std::pair{ErrorCode::NotFound, "not_found"},
    std::pair{ErrorCode::AlreadyExists, "already_exists"},
    std::pair{ErrorCode::AlreadyRegrouped, "already_regrouped"},
    std::pair{ErrorCode::Conflict, "conflict"},
    std::pair{ErrorCode::NoKey, "no_key"},
    std::pair{ErrorCode::OnHold, "on_hold"},
    std::pair{ErrorCode::StalePreview, "stale_preview"},
    std::pair{ErrorCode::Unauthenticated, "unauthenticated"},
    std::pair{ErrorCode::InsufficientScope, "insufficient_scope"},
    std::pair{ErrorCode::Forbidden, "forbidden"},
    std::pair{ErrorCode::WrongPassphrase, "wrong_passphrase"},
    std::pair{ErrorCode::Throttled, "throttled"},
    std::pair{ErrorCode::Malformed, "malformed"},
    std::pair{ErrorCode::Unsupported, "unsupported"},
    std::pair{ErrorCode::TooLarge, "too_large"},
    std::pair{ErrorCode::BadSignature, "bad_signature"},
    std::pair{ErrorCode::CannotDecrypt, "cannot_decrypt"},
    std::pair{ErrorCode::NotForThisKey, "not_for_this_key"},
    std::pair{ErrorCode::WrongSigner, "wrong_signer"},
    std::pair{ErrorCode::UnknownKms, "unknown_kms"},
    std::pair{ErrorCode::InvalidKey, "invalid_key"},
    std::pair{ErrorCode::DuplicateKey, "duplicate_key"},
    std::pair{ErrorCode::RevokedKey, "revoked_key"},
    std::pair{ErrorCode::Expired, "expired"},
    std::pair{ErrorCode::Replayed, "replayed"},
    std::pair{ErrorCode::SiteInUse, "site_in_use"},
    std::pair{ErrorCode::PortInUse, "port_in_use"},
    std::pair{ErrorCode::NewerFormat, "newer_format"},
    std::pair{ErrorCode::Storage, "storage"},
    std::pair{ErrorCode::Altered, "altered"},
    std::pair{ErrorCode::DatabaseAway, "database_away"},
    std::pair{ErrorCode::StandbyAway, "standby_away"},
    std::pair{ErrorCode::File, "file"},
    std::pair{ErrorCode::Unreachable, "unreachable"},
    std::pair{ErrorCode::Refused, "refused"},
    std::pair{ErrorCode::TimedOut, "timed_out"},
    std::pair{ErrorCode::Internal, "internal"},
};
static_assert(errorNames.size() == static_cast<std::size_t>(ErrorCode::Internal) + 1);

} // namespace

std::string_view nameOf(ErrorCode code)
{
    return std::ranges::find_if(errorNames, [code](const auto& row) { return row.first == code; })->second;
}

ErrorCode errorCodeNamed(std::string_view name)
{
    const auto* found = std::ranges::find_if(errorNames, [name](const auto& row) { return row.second == name; });
    return found == errorNames.end() ? ErrorCode::Internal : found->first;
}

Error::Error(ErrorCode code, std::string cause, std::string hint, ErrorTrait trait)
    : m_code(code),
      m_trait(trait),
      m_cause(std::move(cause)),
      m_hint(std::move(hint)),
      m_sentence(m_hint.empty() ? m_cause : m_cause + ' ' + m_hint)
{
}

} // namespace muster
