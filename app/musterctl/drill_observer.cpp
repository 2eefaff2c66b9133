#include "app/musterctl/drill_observer.h"

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/site_requests.h"
#include "base/attempt.h"
#include "radio/state_file.h"
#include "radio/voice.h"

#include <QDeadlineTimer>
#include <QTimer>

namespace muster::app {

void requireInDrill(bool holds, const QString& otherwise)
{
    if (!holds) {
        fail(ErrorCode::Internal, "The drill has failed: " + otherwise);
    }
}

DrillObserver::DrillObserver(api::Client& site, const radio::Fleet& fleet, site::SiteEnvironment environment,
                             std::stop_token stop)
    : m_site(site), m_fleet(fleet), m_environment(environment), m_stop(std::move(stop))
{
}

void DrillObserver::await(const std::function<QString()>& obstacle) const
{
    constexpr std::chrono::minutes patience{3};
    constexpr std::chrono::milliseconds interval{25};
    const QDeadlineTimer deadline(patience);
    for (;;) {
        const QString waitingFor = obstacle();
        if (m_stop.stop_requested()) {
            fail(ErrorCode::Refused, "The drill was stopped.");
        }
        if (waitingFor.isEmpty()) {
            return;
        }
        requireInDrill(!deadline.hasExpired(), waitingFor);
        QEventLoop pause;
        QTimer::singleShot(interval, &pause, &QEventLoop::quit);
        pause.exec();
    }
}

void DrillObserver::awaitRadios() const
{
    await([this] {
        for (const radio::RadioStatus& softwareRadio : m_fleet.status()) {
            if (softwareRadio.link == radio::LinkState::Connecting) {
                const QString why =
                    softwareRadio.failure ? QString::fromUtf8(softwareRadio.failure->what()) : QString();
                return QString("%1 did not come on line. %2").arg(softwareRadio.name, why);
            }
        }
        return QString();
    });
}

void DrillObserver::awaitRefusalOf(const UserId& user) const
{
    await([&] {
        const bool isRefused = std::ranges::any_of(m_fleet.status(), [&user](const radio::RadioStatus& softwareRadio) {
            return softwareRadio.user == user && softwareRadio.failure &&
                   softwareRadio.failure->code() == ErrorCode::Unauthenticated;
        });
        return isRefused ? QString() : "the site has not turned away " + user.text() + u'.';
    });
}

void DrillObserver::awaitAnswers(const QList<GroupId>& groups) const
{
    api::DeliveryProgress request;
    for (const GroupId& group : groups) {
        request.groups << group.text();
    }
    await([&] {
        const int awaited = api::call(m_site, request).awaited;
        return awaited == 0 ? QString() : counted(awaited, "answer") + " never came.";
    });
}

std::optional<mikey::SymmetricKey> DrillObserver::storedKeyOf(const radio::RadioStatus& softwareRadio,
                                                              const api::GroupStatus& group) const
{
    const radio::RadioState state = radio::readStoredState(softwareRadio.path);
    const auto ifCurrent = [&](const auto* held) {
        const bool isCurrent = held != nullptr && held->id.toHex() == group.key->id.toStdString();
        return isCurrent ? std::optional(mikey::SymmetricKey(held->key.reveal())) : std::nullopt;
    };
    return group.regroup ? ifCurrent(state.currentRgk(group.id))
                         : ifCurrent(state.currentGmk(group.id, m_environment.clock.now()));
}

DrillObserver::Agreement DrillObserver::agreementIn(const GroupId& group) const
{
    awaitAnswers({group});
    const api::GroupStatus status = api::call(m_site, api::GroupStatusRequest{group.text()});
    requireInDrill(status.key.has_value(), status.name + " has no key.");

    const std::vector<radio::RadioStatus> softwareRadios = m_fleet.status();
    std::optional<mikey::SymmetricKey> agreed;
    for (const api::MemberStatus& member : status.members) {
        const auto softwareRadio = std::ranges::find(softwareRadios, member.id, &radio::RadioStatus::user);
        requireInDrill(softwareRadio != softwareRadios.end(), member.name + " has no radio.");
        const bool isOn = softwareRadio->link != radio::LinkState::Off;
        const std::optional<mikey::SymmetricKey> stored = storedKeyOf(*softwareRadio, status);
        const HoldingState expected = member.lockedOut ? HoldingState::Rejected
                                      : isOn           ? HoldingState::Confirmed
                                                       : HoldingState::Pending;
        requireInDrill(member.state == expected && stored.has_value() == (expected == HoldingState::Confirmed),
                       QString("%1 is switched %2, shows as %3 in %4, and %5 its key. %6")
                           .arg(member.name, isOn ? "on" : "off", nameOf(member.state), status.name,
                                stored ? "has stored" : "has not stored", member.reason));
        if (stored) {
            requireInDrill(!agreed || *agreed == *stored, member.name + " has another key for " + status.name + u'.');
            agreed = stored;
        }
    }
    requireInDrill(agreed.has_value(), "no radio has the key of " + status.name + u'.');
    return {status, *agreed};
}

DrillObserver::Transmission DrillObserver::transmitIn(const GroupId& group, ByteView words) const
{
    const api::GroupStatus status = agreementIn(group).status;
    const Instant now = m_environment.clock.now();
    Transmission sent;
    for (const api::MemberStatus& member : status.members) {
        if (member.state != HoldingState::Confirmed) {
            continue;
        }
        const radio::RadioState state = m_fleet.stateOf(member.id);
        if (sent.packet.empty()) {
            sent = {api::UserRef{member.id, member.name},
                    radio::talk(state, member.id, group, words, now, m_environment.random)};
            continue;
        }
        const Outcome<radio::Heard> heard = attempt([&] { return radio::listen(state, sent.packet, now); });
        requireInDrill(heard.ok() && !heard.value().inClear && std::ranges::equal(heard.value().payload, words),
                       QString("%1 cannot open what %2 says in %3.").arg(member.name, sent.talker.name, status.name));
        ++sent.listeners;
    }
    return sent;
}

QStringList DrillObserver::radiosWhere(const std::function<bool(const UserId&, const radio::RadioState&)>& test) const
{
    QStringList names;
    for (const radio::RadioStatus& softwareRadio : m_fleet.status()) {
        if (test(softwareRadio.user, radio::readStoredState(softwareRadio.path))) {
            names << softwareRadio.name;
        }
    }
    return names;
}

} // namespace muster::app
