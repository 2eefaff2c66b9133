#include "site/outbound/upstream_answers.h"

#include "model/text.h"

namespace muster::site {
namespace {

struct UpstreamRefusal {
    QString why;
    QString hint;
};

UpstreamRefusal upstreamRefusalFor(const client::RegroupAnswer& answer)
{
    using documents::Warning;
    const QString askForRight = "Ask its administrator to give the site's account the right to regroup.";
    switch (answer.warning.value_or(Warning{})) {
    case Warning::MayNotCreateRegroup: return {"the site's account there may not create regroups", askForRight};
    case Warning::MayNotRemoveRegroup: return {"the site's account there may not end this regroup", askForRight};
    case Warning::RegroupIdInUse: return {"the regroup's ID is in use there", "Try again, which draws another."};
    case Warning::GroupRegrouped:
        return {"one of the groups is in another regroup there", "Have that ended, or leave the group out."};
    case Warning::NoSuchGroup:
        return {"it knows no such group or regroup", "Each must have the same MC ID there as here."};
    case Warning::UserUnknown:
        return {"it does not know one of the users, or the site's account",
                "Each must have the same MC ID there as here."};
    case Warning::RegroupInEmergency: return {"the regroup is in an emergency there", "End it once that is over."};
    case Warning::ConstituentInEmergency:
        return {"one of the groups is in an emergency call", "Wait until that is over, or leave the group out."};
    case Warning::IntegrityCheckFailed:
    case Warning::CannotDecrypt:
        return {"it cannot undo the request's protection", "Ask its administrator whether it takes the site's CSK."};
    default: break;
    }
    if (answer.status == 480) {
        return {"it cannot use the preconfigured group, or one of the groups or all of the users are not available",
                "Check that it has that group, with a key and with the site's account as a member."};
    }
    return answer.status >= 500 ? UpstreamRefusal{"it is busy or has a fault", "Try again in a moment."}
                                : UpstreamRefusal{"it gives no reason that Muster knows", "Ask its administrator."};
}

} // namespace

client::RegroupAnswer acceptedAnswer(const QString& server, const documents::RegroupBody& request,
                                     const UpstreamExchange::Result& result)
{
    const bool creates = request.action == documents::RegroupBody::Action::Create;
    if (!result.hasLeft && result.test.passed) {
        fail(ErrorCode::Refused,
             QString("%1 no longer declares seeds, so it was not asked, and nothing has changed.").arg(server),
             "Try again: the regroup will then have inherited keying.");
    }
    if (!result.hasLeft) {
        fail(ErrorCode::Unreachable,
             QString("%1 could not be asked, so nothing has changed there or here. %2").arg(server, result.trouble()),
             creates ? "A regroup with its own key is made here, without that server."
                     : "If it is gone for good, end the regroup here only (--here-only).");
    }
    // These two come from a proxy that has given up waiting.
    if (!result.answer || result.answer->status == 408 || result.answer->status == 504) {
        fail(ErrorCode::TimedOut,
             QString("%1 did not answer. Nothing has changed here, but it may have %2 the regroup.")
                 .arg(server, creates ? "made" : "ended"),
             creates ? QString("To be sure that it has none, end %1 by that ID.").arg(request.regroup.text())
                     : "End it again.");
    }
    if (!result.answer->accepted()) {
        const auto [why, hint] = upstreamRefusalFor(*result.answer);
        fail(ErrorCode::Refused,
             QString("%1 refused, because %2. It answered %3. Nothing has changed there or here.")
                 .arg(server, why, result.answer->verbatim),
             hint);
    }
    return *result.answer;
}

QString acceptanceOf(const QString& server, const client::RegroupAnswer& answer)
{
    return QString("%1 has accepted that with %2, which says nothing of the radios.").arg(server, answer.verbatim);
}

} // namespace muster::site
