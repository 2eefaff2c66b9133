#pragma once

#include "api/connection_test.h"
#include "client/account_line.h"
#include "client/client_messages.h"
#include "client/service_authorisation.h"
#include "site/outbound/outbound.h"

namespace muster::site {

/// One exchange with an upstream MC service server, as its MC client: a token, identity keys, an authorisation that
/// uploads a CSK, and at most one regroup request. It deletes itself once it has called back.
class UpstreamExchange : public QObject {
public:
    struct Result {
        api::ConnectionTest test;
        /// Whether the server has declared seeds. Nothing unless it has authorised the site.
        std::optional<bool> seeds;
        /// The request may have reached the server. One with a seed leaves only for a server that has declared seeds.
        bool hasLeft = false;
        std::optional<client::RegroupAnswer> answer;

        /// The step that failed, and why.
        QString trouble() const { return test.steps.last().step + ": " + test.steps.last().detail; }
    };
    using Done = std::function<void(const Result&)>;

    /// Throws `InvalidValue` or `Malformed` for a bad account.
    UpstreamExchange(Outbound& outbound, documents::ServerAccount account,
                     std::optional<documents::RegroupBody> request, Done done);

private:
    template <typename Value>
    std::function<void(const Outcome<Value>&)> step(const char* name, void (UpstreamExchange::*take)(const Value&));

    void takeToken(const std::string& token);
    void takeCertificate(const client::KmsClient::Init& init);
    void takeKeySet(const mikey::KeySet& keySet);
    void takeGrant(const client::ServiceAuthorisation::Grant& grant);
    void takeAnswer(const client::RegroupAnswer& answer);
    void giveUp(const QString& name, const Error& error);
    void finish();

    const client::Environment& m_environment;
    documents::ServerAccount m_account;
    std::optional<documents::RegroupBody> m_request;
    Done m_done;
    client::AccountLine m_line;
    transport::SipEndpoint m_sip;
    std::string m_token;
    std::optional<mikey::KmsCertificate> m_certificate;
    std::optional<client::ServiceAuthorisation> m_authorisation;
    Result m_result;
};

/// Also throws `Malformed` if the account is for a KMS alone.
documents::ServerAccount readUpstreamAccount(ByteView file);
/// "mc.example.net:5061"
QString sipAddressOf(const documents::ServerAccount& account);

// What an upstream server has answered, in a dispatcher's words.

/// Unless the server has accepted the request, throws why not, and whether it may have acted: `TimedOut` if it may,
/// and otherwise `Refused` or `Unreachable`.
client::RegroupAnswer acceptedAnswer(const QString& server, const documents::RegroupBody& request,
                                     const UpstreamExchange::Result& result);

/// One sentence, with any warning that came with it.
QString acceptanceOf(const QString& server, const client::RegroupAnswer& answer);

} // namespace muster::site
