#pragma once

#include "transport/sip_endpoint.h"

namespace muster::site {

/// How a radio behind the SIP core is reached.
struct CoreRoute {
    /// The radio's public identity. Unless the core has asserted it, it is only what the radio calls itself.
    std::string identity;
    bool isAsserted = false;
    /// The URI of its `Contact`, and the `+sip.instance` there. Either may be empty.
    std::string contact;
    std::string instance;
    /// A Request-URI that leads to this radio alone, along `routes`. Empty if there is none.
    std::string target;
    std::vector<std::string> routes;

    /// Whether it is reached by its public identity, under which the core may know other devices too.
    bool mayFork() const { return target.empty(); }
    /// Nothing in the two contacts says that they are of different devices.
    bool mayBeSameDevice(const CoreRoute& other) const;
    /// The two contacts say that they are of one device.
    bool isSameDevice(const CoreRoute& other) const;
    /// Equal for two requests whose sender would be reached in the same way.
    std::string way() const;
    /// Who may use a CSK upload again, once it has come this way.
    std::string sender() const { return isAsserted ? "asserted " + identity : way(); }
    /// For a request that is in no dialog.
    void address(transport::SipMessage& request) const;
};

/// What the outcome of a request through the core says.
enum class CoreResult {
    /// The radio has answered.
    Answer,
    /// Nothing that can be told from the core's own trouble.
    Nothing,
    Gone,
    TooLarge,
};

CoreResult coreResultOf(const Outcome<transport::SipMessage>& response, bool wasInDialog);

} // namespace muster::site
