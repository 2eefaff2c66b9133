#pragma once

#include "client/client_messages.h"
#include "documents/files/enrolment.h"
#include "radio/regroup_wishes.h"

#include <QStringList>

#include <memory>

namespace muster::transport {
class Network;
}

namespace muster::radio {

class FleetResources;

enum class LinkState {
    Off,
    /// Switched on, and coming on line or waiting to try again.
    Connecting,
    /// Authorised, and it has answered for the keys of each group that it is affiliated to.
    Online,
};

struct RadioStatus {
    /// Of the enrolment file, as it was given.
    QString path;
    UserId user;
    QString name;
    LinkState link = LinkState::Off;
    /// While it is connecting: why the last link, or the last attempt at one, ended.
    std::optional<Error> failure;
};

/// One software MC radio. It has only its enrolment file, the state beside that, and its sockets.
///
/// It lives on the event loop of the thread that makes it. Callbacks come from that loop, never from within a method,
/// and not after the radio is destroyed. They must not destroy it themselves.
class SoftwareRadio {
public:
    /// Starts switched off. The network, clock and random source must outlive it. Throws `File`, `Malformed`,
    /// `NewerFormat`, or `Conflict` if this radio is already running, in this process or another.
    SoftwareRadio(const QString& enrolmentPath, transport::Network& network, const Clock& clock, crypto::Random& random,
                  Capabilities capabilities = {});
    /// For many radios on one thread.
    SoftwareRadio(const QString& enrolmentPath, std::shared_ptr<FleetResources> resources,
                  Capabilities capabilities = {});
    ~SoftwareRadio();
    SoftwareRadio(const SoftwareRadio&) = delete;
    SoftwareRadio& operator=(const SoftwareRadio&) = delete;

    /// It comes on line, and tries again whenever it has no link.
    void switchOn();
    /// Closes its sockets and ends any call. Its state stays.
    void switchOff();
    /// A radio that is on restarts, since it declares them when it authorises.
    void setCapabilities(Capabilities capabilities);

    bool isOnline() const;
    RadioStatus status() const;
    /// Called when the link's state changes, and after each failed attempt.
    void onStatus(std::function<void(const RadioStatus&)> callback);

    const documents::Enrolment& enrolment() const;
    /// Never holds a key that is not stored. Pointers into it last until the event loop runs again.
    const RadioState& state() const;

    /// For a group with explicit affiliation. It is remembered until the group is left, and the keys follow once the
    /// radio is on line. Throws `NotFound` unless its profile lists the group, or `File`.
    void affiliate(const GroupId& group);
    /// The same for each group with one of these names or IDs, whenever its profile comes to list it.
    void alwaysAffiliateTo(const QStringList& groups);

    /// If the user is removed from the group meanwhile, the radio keeps its keys until the call ends. Throws `NotFound`
    /// unless it is in that group or regroup, or `Conflict` during a call in another.
    void beginCall(const GroupId& group);
    void endCall();

    /// Raises or cancels an emergency alert in a group or regroup. Fails with `Unreachable` unless the radio is on
    /// line.
    void alert(const GroupId& group, bool raise, client::DoneCallback done);

    /// Tells the site that the radio is now in that MBMS service area. Fails as `alert` does.
    void reportArea(int area, client::DoneCallback done);
    /// To the site's interworking function. What that sends is kept in the state. Fails as `alert` does.
    void sendInterSd(const Bytes& payload, client::DoneCallback done);

    /// Both fail with `Unreachable` unless the radio is on line. The regroup and its key come in a notice afterwards.
    void requestRegroup(const NewRegroup& regroup, client::RegroupCallback done);
    void requestRemoval(const GroupId& regroup, client::RegroupCallback done);

private:
    class Parts;
    std::unique_ptr<Parts> m_parts;
};

} // namespace muster::radio
