#include "app/musterctl/drill_observer.h"

#include "api/blocking.h"
#include "api/group_requests.h"
#include "api/site_requests.h"
#include "radio/state_file.h"

#include <QDeadlineTimer>
#include <QTimer>

namespace muster::app {

void requireInDrill(bool holds, const QString& otherwise)
{
    if (!holds) {
        fail(ErrorCode::Internal, "The drill has failed: " + otherwise);
    }
}

DrillObserver::DrillObserver(api::Client& site, const radio::Fleet& fleet, const Clock& clock, std::stop_token stop)
    : m_site(site), m_fleet(fleet), m_clock(clock), m_stop(std::move(stop))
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
        for (const radio::TerminalStatus& terminal : m_fleet.status()) {
            if (terminal.link == radio::LinkState::Connecting) {
                const QString why = terminal.failure ? QString::fromUtf8(terminal.failure->what()) : QString();
                return QString("%1 did not come on line. %2").arg(terminal.name, why);
            }
        }
        return QString();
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

std::optional<mikey::Key> DrillObserver::storedKeyOf(const radio::TerminalStatus& terminal,
                                                     const api::GroupStatus& group) const
{
    const radio::RadioState state = radio::readStoredState(terminal.path);
    const auto ifCurrent = [&](const auto* held) {
        const bool isCurrent = held != nullptr && held->id.toHex() == group.key->id.toStdString();
        return isCurrent ? std::optional(mikey::Key(held->key.reveal())) : std::nullopt;
    };
    return group.regroup ? ifCurrent(state.currentRgk(group.id)) : ifCurrent(state.currentGmk(group.id, m_clock.now()));
}

DrillObserver::Agreement DrillObserver::agreementIn(const GroupId& group) const
{
    awaitAnswers({group});
    const api::GroupStatus status = api::call(m_site, api::GroupStatusRequest{group.text()});
    requireInDrill(status.key.has_value(), status.name + " has no key.");

    const std::vector<radio::TerminalStatus> terminals = m_fleet.status();
    std::optional<mikey::Key> agreed;
    for (const api::MemberStatus& member : status.members) {
        const auto terminal = std::ranges::find(terminals, member.id, &radio::TerminalStatus::user);
        requireInDrill(terminal != terminals.end(), member.name + " has no radio.");
        const bool isOn = terminal->link != radio::LinkState::Off;
        const std::optional<mikey::Key> stored = storedKeyOf(*terminal, status);
        const HoldingState expected = isOn ? HoldingState::Confirmed : HoldingState::Pending;
        requireInDrill(member.state == expected && stored.has_value() == isOn,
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

QStringList DrillObserver::radiosWhere(const std::function<bool(const UserId&, const radio::RadioState&)>& test) const
{
    QStringList names;
    for (const radio::TerminalStatus& terminal : m_fleet.status()) {
        if (test(terminal.user, radio::readStoredState(terminal.path))) {
            names << terminal.name;
        }
    }
    return names;
}

} // namespace muster::app
