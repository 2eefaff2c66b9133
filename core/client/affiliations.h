#pragma once

#include "client/callback_guard.h"
#include "client/service_authorisation.h"
#include "transport/sip_dialog.h"

namespace muster::client {

/// A client's affiliations in one service (TS 24.379 clause 9.2.1): it subscribes to the outcome, and then publishes
/// the whole list each time that it changes.
class Affiliations {
public:
    /// Subscribes at once. The authorisation must outlive it. `onFailed` must not destroy it.
    Affiliations(ServiceAuthorisation& authorisation, crypto::Random& random,
                 std::function<void(const Error&)> onFailed);

    /// Does nothing if that is the list which it last asked for.
    void wishFor(std::vector<GroupId> groups);
    /// Answers the NOTIFY if it is of this subscription, and says whether it was.
    bool receive(const transport::SipMessage& notify);
    /// The server has told of the outcome of the last list.
    bool isSettled() const { return m_outcomeOf == std::to_string(m_publications); }

private:
    void send(transport::SipMessage request, BodyParts parts);

    ServiceAuthorisation& m_authorisation;
    std::function<void(const Error&)> m_onFailed;
    transport::SipDialog m_dialog;
    std::optional<std::vector<GroupId>> m_wished;
    int m_publications = 0;
    std::string m_outcomeOf;
    CallbackGuard m_callbackGuard;
};

} // namespace muster::client
