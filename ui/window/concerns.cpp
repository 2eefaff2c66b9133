#include "ui/window/concerns.h"

#include "ui/theme/wording.h"

#include <map>

namespace muster::ui {
namespace {

std::optional<Concern> emergencyConcern(const api::GroupSummary& group)
{
    if (!group.emergency) {
        return std::nullopt;
    }
    return group.emergency->mode == EmergencyMode::Clear
               ? Concern{.kind = Concern::Kind::Clear, .remedy = Concern::Remedy::EndEmergency}
               : Concern{.kind = Concern::Kind::Emergency};
}

std::optional<Concern> partnerConcern(const api::GroupSummary& group)
{
    if (group.regroup && group.key && group.key->exposed) {
        return Concern{.kind = Concern::Kind::Exposed, .partners = group.regroup->primary};
    }
    if (group.regroup && !group.regroup->outOfTouch.isEmpty()) {
        return Concern{.kind = Concern::Kind::OutOfTouch, .partners = Wording::list(group.regroup->outOfTouch)};
    }
    return std::nullopt;
}

// A radio that is off is everyday in a group, but in a regroup it is somebody missing from an incident.
std::optional<Concern> keyConcern(const api::GroupSummary& group, const Tally& tally, Instant now)
{
    constexpr std::chrono::seconds timeToAnswer{10};
    if (!group.key) {
        const bool isOurs = !group.regroup || group.regroup->primary.isEmpty();
        return Concern{.kind = Concern::Kind::NoKey,
                       .remedy = isOurs ? Concern::Remedy::Rotate : Concern::Remedy::None};
    }
    if (const int rejected = tally[HoldingState::Rejected]; rejected > 0) {
        return Concern{.kind = Concern::Kind::Rejected,
                       .remedy = Concern::Remedy::SendAgain,
                       .members = rejected,
                       .state = HoldingState::Rejected};
    }
    if (group.check && group.check->failed > 0) {
        return Concern{.kind = Concern::Kind::FailedCheck, .members = group.check->failed};
    }
    const int pending = tally[HoldingState::Pending];
    const int silent = now - group.key->created > timeToAnswer ? tally[HoldingState::Sent] : 0;
    if (!group.regroup || pending + silent == 0) {
        return std::nullopt;
    }
    return Concern{.kind = Concern::Kind::Stragglers,
                   .remedy = silent > 0 ? Concern::Remedy::SendAgain : Concern::Remedy::None,
                   .members = pending + silent,
                   .state = silent > 0 ? std::nullopt : std::optional(HoldingState::Pending)};
}

// The site sends the next key before the last quarter of a key's life, so an ordinary expiry is not a concern.
std::optional<Concern> scheduleConcern(const api::GroupSummary& group, int lockedOut, Instant now)
{
    constexpr std::chrono::milliseconds noticeOfExpiry = std::chrono::hours(24);
    constexpr std::chrono::hours noticeOfRotation{3};
    if (!group.key || group.regroup || group.rotationHeldBy) {
        return std::nullopt;
    }
    if (group.nextKey) {
        const Tally& tally = group.nextKey->tally;
        const int unready =
            group.memberCount - lockedOut - tally[HoldingState::Confirmed] - tally[HoldingState::Acknowledged];
        if (unready <= 0 || group.nextKey->activates - now > noticeOfRotation) {
            return std::nullopt;
        }
        const bool someWereSent = tally[HoldingState::Sent] > 0 || tally[HoldingState::Rejected] > lockedOut;
        return Concern{.kind = Concern::Kind::NotReady,
                       .remedy = someWereSent ? Concern::Remedy::SendAgain : Concern::Remedy::None,
                       .members = unready,
                       .due = group.nextKey->activates};
    }
    const std::optional<Instant>& expires = group.key->expires;
    if (!expires || *expires - now > std::min(noticeOfExpiry, (*expires - group.key->activates) / 4)) {
        return std::nullopt;
    }
    return Concern{.kind = Concern::Kind::Expiring, .remedy = Concern::Remedy::Rotate, .due = *expires};
}

Concern::Remedy remedyOfProblem(ReasonCode wording)
{
    switch (wording) {
    case ReasonCode::TwoClaimants:
    case ReasonCode::FurtherRadio: return Concern::Remedy::Dismiss;
    case ReasonCode::HeldAfterRestore:
    case ReasonCode::HeldFor: return Concern::Remedy::Release;
    case ReasonCode::NeverBackedUp:
    case ReasonCode::BackupIsOld: return Concern::Remedy::BackUp;
    case ReasonCode::SuppliedCertificateEnds:
    case ReasonCode::SuppliedCertificateMisnamed: return Concern::Remedy::Settings;
    case ReasonCode::OutsideKeysEnd: return Concern::Remedy::Integration;
    default: return Concern::Remedy::None;
    }
}

Concern siteConcern(const api::Problem& problem)
{
    const ReasonCode wording = problem.detailCode.code;
    // The English serves for a problem that a later version of the site has added.
    Concern concern{.kind = problem.grave ? Concern::Kind::GraveProblem : Concern::Kind::Problem,
                    .remedy = remedyOfProblem(wording),
                    .detail = problem.detailCode.isEmpty() ? problem.detail : translated(problem.detailCode)};
    if (concern.remedy == Concern::Remedy::Dismiss) {
        concern.kind = Concern::Kind::Alarm;
        concern.alarm = wording == ReasonCode::TwoClaimants ? AlarmKind::TwoClaimants : AlarmKind::FurtherRadio;
    }
    return concern;
}

} // namespace

QString Concern::text(Instant now) const
{
    switch (kind) {
    case Kind::GraveProblem:
    case Kind::Alarm:
    case Kind::Problem: return detail;
    case Kind::Clear: return tr("%1 is talking in clear.").arg(group.name);
    case Kind::Exposed: return tr("The key of %1 is exposed until %2 sends another.").arg(group.name, partners);
    case Kind::OutOfTouch: return tr("%1 has no link to %2.").arg(group.name, partners);
    case Kind::NoKey: return tr("%1 has no key.").arg(group.name);
    case Kind::Emergency: return tr("%1 is in emergency.").arg(group.name);
    case Kind::Rejected: return tr("%n member(s) cannot use the key of %1.", nullptr, members).arg(group.name);
    case Kind::FailedCheck: return tr("%n member(s) failed the radio check on %1.", nullptr, members).arg(group.name);
    case Kind::Expiring:
        return due <= now ? tr("The key of %1 has expired.").arg(group.name)
                          : tr("The key of %1 expires in %2.").arg(group.name, Wording::age(now, due));
    case Kind::Stragglers: return tr("The key of %1 has yet to reach %n member(s).", nullptr, members).arg(group.name);
    case Kind::NotReady:
        return tr("%1 changes key in %2, with %n member(s) not ready.", nullptr, members)
            .arg(group.name, Wording::age(now, due));
    }
    return {};
}

QString Concern::remedyText() const
{
    switch (remedy) {
    case Remedy::SendAgain: return tr("Send again");
    case Remedy::Rotate: return tr("Rotate…");
    case Remedy::EndEmergency: return tr("End emergency…");
    case Remedy::Dismiss: return tr("Dismiss…");
    case Remedy::Release: return tr("Release…");
    case Remedy::BackUp: return tr("Back up…");
    case Remedy::Settings: return tr("Settings…");
    case Remedy::Integration: return tr("Test…");
    case Remedy::None: break;
    }
    return {};
}

QList<Concern> concernsOf(const Session& session)
{
    const Instant now = session.clock().now();
    std::map<Concern::Kind, QList<Concern>> byKind;
    for (const api::Problem& problem : session.site().problems) {
        const Concern concern = siteConcern(problem);
        byKind[concern.kind].append(concern);
    }
    for (const api::GroupSummary* group : session.groupsInOrder()) {
        for (std::optional<Concern> concern :
             {emergencyConcern(*group), partnerConcern(*group), keyConcern(*group, tallyToShow(*group), now),
              scheduleConcern(*group, group->lockedOutCount, now)}) {
            if (concern) {
                concern->group = {group->id, group->name};
                byKind[concern->kind].append(*concern);
            }
        }
    }
    QList<Concern> concerns;
    for (const auto& [kind, ofKind] : byKind) {
        concerns += ofKind;
    }
    return concerns;
}

} // namespace muster::ui
