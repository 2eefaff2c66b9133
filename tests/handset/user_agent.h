#pragma once

#include "base/clock.h"
#include "tests/handset/xml.h"
#include "transport/sip_dialog.h"
#include "transport/sip_endpoint.h"

#include <QObject>

#include <list>

namespace muster::tests::handset {

using transport::SipMessage;

/// What a handset's SIM and its SIP settings hold.
struct SipAccount {
    std::string host;
    std::uint16_t port = 0;
    std::string authorityPem;
    /// The public identity is `sip:name@domain`. It stays with the device, whoever uses that.
    std::string name;
    std::string domain;
    /// For a core's digest challenge.
    std::string password;
};

struct Subscription {
    transport::SipDialog dialog;
    /// The whole `Event` field.
    std::string event;
    Protection protection;
    /// Of an `xcap-diff` subscription.
    std::vector<std::string> entries;
    Instant refreshAt = Instant::max();
    /// To the last SUBSCRIBE.
    SipMessage answer;
    /// How many NOTIFYs it has accepted, and the bodies of those that had one.
    int notifyCount = 0;
    std::vector<Xml> notices;
    bool hasEnded = false;
};

/// A handset's SIP: its connection, its registration and its dialogs.
class UserAgent {
public:
    UserAgent(SipAccount account, const Clock& clock, crypto::Random& random);

    /// A request for the MCPTT service.
    SipMessage request(const std::string& method, const std::string& uri) const;
    /// Connects if need be, and waits for the answer.
    SipMessage send(const SipMessage& request);
    /// Answers a challenge. Its parts are protected as given.
    SipMessage sendRegister(const Protection& protection = {}, const std::vector<transport::BodyPart>& parts = {});
    /// A dialog in which nothing has been sent yet.
    Subscription& startDialog(const std::string& server, const std::string& event, const Protection& protection);
    /// After a 200, it also waits for the NOTIFY that must follow.
    void sendSubscribe(Subscription& subscription, std::uint32_t expires,
                       const std::vector<transport::BodyPart>& parts);
    /// Half way through the time that the answer grants.
    Instant refreshTimeOf(const SipMessage& answer) const;
    /// Throws the first thing that was wrong with a request from the server.
    void requireNoFault() const;

    std::function<void(const Xml&)> onNotice;
    std::function<void(const SipMessage&)> onMessage;
    std::list<Subscription> subscriptions;
    Instant registerAt = Instant::max();
    /// If set, the status and fields with which the next NOTIFY is turned down, unread.
    std::optional<SipMessage> nextRefusal;
    /// The NOTIFYs that belonged to no live subscription.
    std::vector<SipMessage> strays;

private:
    std::string contact() const;
    SipMessage answerNotify(const SipMessage& notify);
    void receive(transport::ConnectionId connection, const SipMessage& incoming);

    SipAccount m_account;
    const Clock& m_clock;
    crypto::Random& m_random;
    std::string m_registrationId;
    int m_registerCount = 0;
    std::string m_fault;
    std::optional<transport::ConnectionId> m_connection;
    QObject m_context;
    transport::Network m_network;
    transport::SipEndpoint m_endpoint;
};

/// "200", or with a warning's number "403/101".
QString statusOf(const SipMessage& response);
/// Throws `Refused`, naming `what`, unless it is a success.
SipMessage accepted(SipMessage response, const std::string& what);

} // namespace muster::tests::handset
