#pragma once

#include "client/regroup_request.h"
#include "documents/enrolment.h"
#include "radio/radio_state.h"

#include <memory>

namespace muster::transport {
class Network;
}

namespace muster::radio {

class Depot;

/// What a radio declares when it authorises. With neither, it stands in for another maker's.
struct Capabilities {
    /// `+muster.confirms`
    bool confirms = true;
    /// `+muster.rgk-seed`
    bool rgkSeed = true;
};

enum class LinkState {
    Off,
    /// Switched on, and coming on line or waiting to try again.
    Connecting,
    /// Authorised, and it has answered the first `NOTIFY` of each of its groups.
    Online,
};

struct TerminalStatus {
    /// Of the enrolment file, as it was given.
    QString path;
    UserId user;
    QString name;
    LinkState link = LinkState::Off;
    /// While it is connecting: why the last link, or the last attempt at one, ended.
    std::optional<Error> failure;
};

struct NewRegroup {
    QString name;
    GroupId preconfiguredGroup;
    /// One of the two lists.
    std::vector<GroupId> groups;
    std::vector<UserId> users;
    /// With a fresh seed. Otherwise the regroup inherits the preconfigured group's GMK.
    bool seeded = true;
    /// If null, the radio makes one up from the name.
    GroupId id;
};

/// One software MC terminal. It has only its enrolment file, the state beside that, and its sockets.
///
/// It lives on the event loop of the thread that makes it. Callbacks come from that loop, never from within a method,
/// and not after the terminal is destroyed. They must not destroy it themselves.
class Terminal {
public:
    /// Starts switched off. The network, clock and random source must outlive it. Throws `File`, `Malformed`,
    /// `NewerFormat`, or `Conflict` if this radio is already running, in this process or another.
    Terminal(const QString& enrolmentPath, transport::Network& network, const Clock& clock, crypto::Random& random,
             Capabilities capabilities = {});
    /// For many terminals on one thread.
    Terminal(const QString& enrolmentPath, std::shared_ptr<Depot> depot, Capabilities capabilities = {});
    ~Terminal();
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;

    /// It comes on line, and tries again whenever it has no link.
    void switchOn();
    /// Closes its sockets. Its state stays.
    void switchOff();

    bool isOnline() const;
    TerminalStatus status() const;
    /// Called when the link's state changes, and after each failed attempt.
    void onStatus(std::function<void(const TerminalStatus&)> callback);

    const documents::Enrolment& enrolment() const;
    /// Never holds a key that is not stored. Pointers into it last until the event loop runs again.
    const RadioState& state() const;

    /// Both fail with `Unreachable` unless the radio is on line. The regroup and its key come in a notice afterwards.
    void requestRegroup(const NewRegroup& regroup, client::RegroupCallback done);
    void requestRemoval(const GroupId& regroup, client::RegroupCallback done);

private:
    class Parts;
    std::unique_ptr<Parts> m_parts;
};

} // namespace muster::radio
