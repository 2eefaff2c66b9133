#include "documents/common/warning.h"

#include <algorithm>
#include <charconv>

namespace muster::documents {
namespace {

struct WarningRow {
    Warning warning;
    int status;
    std::string_view words;
};

constexpr auto warningRows = std::to_array<WarningRow>({
    {Warning::AuthorisationFailed, 403, "service authorisation failed"},
    {Warning::TooManyAffiliations, 486, "too many simultaneous affiliations"},
    {Warning::NotAffiliated, 403, "user is not affiliated to this group"},
    {Warning::MikeyAuthenticationFailed, 488, "authentication of the MIKEY-SAKKE I_MESSAGE failed"},
    {Warning::IntegrityCheckFailed, 403, "integrity protection check failed"},
    {Warning::CannotDecrypt, 403, "unable to decrypt XML content"},
    {Warning::UserUnknown, 404, "user unknown to the participating function"},
    {Warning::GroupRegrouped, 403, "group is regrouped"},
    {Warning::MayNotCreateRegroup, 403, "user not authorised to request creation of a regroup"},
    {Warning::MayNotRemoveRegroup, 403, "user not authorised to request removal of a regroup"},
    {Warning::NoSuchGroup, 403, "the group identity indicated in the request does not exist"},
    {Warning::TooManyAuthorisations, 486, "maximum number of service authorizations reached"},
    {Warning::RegroupIdInUse, 403, "group ID for regroup already in use"},
    {Warning::ConstituentInEmergency, 403, "constituent group is in an emergency call state"},
    {Warning::CallOnPreconfiguredGroup, 403, "call is not allowed on the preconfigured group"},
    {Warning::AlertOnPreconfiguredGroup, 403, "alert is not allowed on the preconfigured group"},
    {Warning::RegroupInEmergency, 403, "user is not authorised to remove regroup in an emergency state"},
});

const WarningRow& rowOf(Warning warning)
{
    return *std::ranges::find(warningRows, warning, &WarningRow::warning);
}

int numberIn(Service service, Warning warning)
{
    if (warning == Warning::TooManyAuthorisations && service != Service::Mcptt) {
        return service == Service::Mcvideo ? 166 : 228;
    }
    return static_cast<int>(warning);
}

} // namespace

int statusOf(Warning warning)
{
    return rowOf(warning).status;
}

std::string textOf(Warning warning, Service service)
{
    return std::to_string(numberIn(service, warning)).append(" ").append(rowOf(warning).words);
}

std::optional<Warning> readWarning(std::string_view header, Service service)
{
    if (const std::size_t quote = header.find('"'); quote != std::string_view::npos) {
        header.remove_prefix(quote + 1);
    }
    header.remove_prefix(std::min(header.find_first_not_of(' '), header.size()));

    int number = 0;
    std::from_chars(header.data(), header.data() + header.size(), number);
    // MCVideo's 166 is MCPTT's 164, which comes first in the table.
    for (const WarningRow& row : warningRows) {
        if (numberIn(service, row.warning) == number) {
            return row.warning;
        }
    }
    return std::nullopt;
}

std::optional<Warning> warningFor(ErrorCode code)
{
    switch (code) {
    case ErrorCode::BadSignature: return Warning::IntegrityCheckFailed;
    case ErrorCode::CannotDecrypt: return Warning::CannotDecrypt;
    case ErrorCode::Unauthenticated:
    case ErrorCode::InsufficientScope:
    case ErrorCode::Expired: return Warning::AuthorisationFailed;
    default: return std::nullopt;
    }
}

} // namespace muster::documents
