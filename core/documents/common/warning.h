#pragma once

#include "base/error.h"
#include "model/service.h"

#include <optional>
#include <string>
#include <string_view>

namespace muster::documents {

/// The refusals of TS 24.379 clause 4.4, under their MCPTT numbers.
enum class Warning {
    AuthorisationFailed = 101,
    TooManyAffiliations = 102,
    NotAffiliated = 120,
    MikeyAuthenticationFailed = 136,
    IntegrityCheckFailed = 139,
    CannotDecrypt = 140,
    UserUnknown = 141,
    GroupRegrouped = 148,
    MayNotCreateRegroup = 160,
    MayNotRemoveRegroup = 161,
    NoSuchGroup = 163,
    TooManyAuthorisations = 164,
    RegroupIdInUse = 165,
    ConstituentInEmergency = 166,
    CallOnPreconfiguredGroup = 167,
    AlertOnPreconfiguredGroup = 168,
    RegroupInEmergency = 169,
};

/// The SIP status that the warning is sent with.
int statusOf(Warning warning);
/// The three digits and the standard's words: "148 group is regrouped".
std::string textOf(Warning warning, Service service = Service::Mcptt);

/// Takes a header's value, or only the text in its quotes, and goes by the three digits.
std::optional<Warning> readWarning(std::string_view header, Service service = Service::Mcptt);

/// `BadSignature` gives 139, `CannotDecrypt` 140, and the three ways in which a token fails 101.
std::optional<Warning> warningFor(ErrorCode code);

} // namespace muster::documents
