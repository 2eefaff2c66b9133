#pragma once

#include "client/service_authorisation.h"
#include "client/token_source.h"
#include "platform/mailbox.h"

namespace muster::bench {

/// Thousands of light clients on one thread. Each takes the real steps to come on line and subscribes to one group's
/// keys. Then it answers 200 to everything without opening it, and so does not declare that it confirms.
class LoadGenerator {
public:
    /// Returns once each has had its first NOTIFY. The enrolments must outlive it.
    LoadGenerator(const std::vector<documents::Enrolment>& enrolments, GroupId group);
    ~LoadGenerator();

    int notifications() const { return m_notifications; }
    int notices() const { return m_notices; }
    /// Runs the event loop. Throws if a client fails, or after some minutes.
    void runUntil(const std::function<bool()>& condition);

    /// The ID of the key in that client's last NOTIFY, which is verified and opened for the purpose.
    QString openLastKeyOf(std::size_t client) const;

private:
    struct Client;

    void startNext();
    void askKms(Client& client, const std::string& target, std::function<void(const std::string&)> take);
    void authorise(Client& client, const std::string& token);
    void subscribe(Client& client, const std::string& token);
    void receive(transport::ConnectionId connection, const transport::SipMessage& request);
    /// Keeps a failure, of the step or of `take`, for `runUntil`.
    template <typename Value, typename Take>
    std::function<void(const Outcome<Value>&)> then(Take take);

    const std::vector<documents::Enrolment>& m_enrolments;
    GroupId m_group;
    SystemClock m_clock;
    crypto::SystemRandom m_random;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    client::Environment m_environment{m_network, m_mailbox.sender(), m_clock, m_random};
    transport::Trust m_trust;
    transport::HttpClient m_http;
    transport::SipEndpoint m_sip;

    std::optional<mikey::KmsCertificate> m_kms;
    std::vector<std::unique_ptr<Client>> m_clients;
    std::unordered_map<transport::ConnectionId, Client*> m_byConnection;
    std::optional<Error> m_failure;
    int m_notifications = 0;
    int m_notices = 0;
};

} // namespace muster::bench
