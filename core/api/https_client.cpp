#include "api/https_client.h"

#include "api/http_codec.h"
#include "base/attempt.h"
#include "transport/http_client.h"

#include <QSysInfo>

#include <future>

namespace muster::api {
namespace {

// An answer may be every user's enrolment file, or five years of audit rows.
constexpr transport::HttpClientOptions usualHttpOptions{.timeout = std::chrono::minutes(5),
                                                        .maxBody = 1024 * transport::limits::mebi};

transport::HttpRequest requestTo(const HttpsClient::Target& target, const Call& call)
{
    static const std::string workstation = transport::percentEncode(QSysInfo::machineHostName().toStdString());
    transport::HttpRequest request = toHttp(call);
    if (target.token) {
        transport::setBearerToken(request, asText(target.token->reveal()));
    }
    request.headers.set(operatorHeader, transport::percentEncode(target.operatorName.toStdString()));
    request.headers.set(workstationHeader, workstation);
    return request;
}

} // namespace

struct HttpsClient::Link {
    Link(Target to, transport::Executor executor, transport::HttpClientOptions options)
        : target(std::move(to)),
          http(network, std::move(executor), transport::Url::parse(target.url.toStdString()),
               transport::Trust(target.caPem), options)
    {
    }

    Target target;
    /// A token that was refused once never works again, so the site is spared further tries.
    std::optional<Error> refusalOfToken;
    transport::Network network;
    transport::HttpClient http;
};

HttpsClient::HttpsClient(Target target)
    : m_link(std::make_unique<Link>(std::move(target), mailbox().sender(), usualHttpOptions))
{
}

HttpsClient::~HttpsClient() = default;

Answer HttpsClient::exchange(const Target& target, const Call& call, std::chrono::seconds patience)
{
    // One request brings one task for its owner, which is to deliver the response.
    std::promise<std::function<void()>> arrival;
    auto delivery = arrival.get_future();
    std::once_flag once;
    const auto executor = [&](const std::function<void()>& task) {
        std::call_once(once, [&] { arrival.set_value(task); });
    };
    Link link(target, executor, {.timeout = patience});
    Answer answer;
    link.http.send(requestTo(target, call), [&answer](const Outcome<transport::HttpResponse>& response) {
        answer = answerFrom(response.value());
    });
    delivery.get()();
    return answer;
}

void HttpsClient::send(Call call, AnswerCallback done)
{
    if (m_link->refusalOfToken) {
        done(*m_link->refusalOfToken);
        return;
    }
    const auto deliver = [this, done = std::move(done)](const Outcome<transport::HttpResponse>& response) {
        const Outcome<Answer> answer = attempt([&] { return answerFrom(response.value()); });
        if (!answer.ok() && answer.error().code() == ErrorCode::Unauthenticated) {
            m_link->refusalOfToken = answer.error();
        }
        done(answer);
    };
    m_link->http.send(requestTo(m_link->target, call), deliver);
}

} // namespace muster::api
