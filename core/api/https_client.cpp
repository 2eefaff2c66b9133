#include "api/https_client.h"

#include "api/http_codec.h"
#include "base/attempt.h"
#include "transport/http_client.h"

namespace muster::api {

struct HttpsClient::Link {
    // An answer may be every user's enrolment file, or five years of audit rows.
    static constexpr transport::HttpClientOptions options{.timeout = std::chrono::minutes(5),
                                                          .maxBody = 1024 * transport::limits::mebi};

    Link(Target to, transport::Executor executor)
        : target(std::move(to)),
          http(network, std::move(executor), transport::Url::parse(target.url.toStdString()),
               transport::Trust(target.caPem), options)
    {
    }

    Target target;
    transport::Network network;
    transport::HttpClient http;
};

HttpsClient::HttpsClient(Target target) : m_link(std::make_unique<Link>(std::move(target), mailbox().sender())) {}

HttpsClient::~HttpsClient() = default;

void HttpsClient::send(Call call, AnswerCallback done)
{
    transport::HttpRequest request = toHttp(call);
    transport::setBearerToken(request, m_link->target.bearerToken);
    request.headers.set(operatorHeader, transport::percentEncode(m_link->target.operatorName.toStdString()));
    m_link->http.send(std::move(request), [done = std::move(done)](const Outcome<transport::HttpResponse>& response) {
        done(attempt([&] { return answerFrom(response.value()); }));
    });
}

} // namespace muster::api
