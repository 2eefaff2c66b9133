#include "api/https/https_client.h"

#include "api/https/http_codec.h"
#include "api/requests/settings_requests.h"
#include "base/attempt.h"
#include "transport/http_client.h"
#include "transport/sip_message.h"

#include <QDeadlineTimer>
#include <QSysInfo>
#include <QTimer>
#include <QUuid>

#include <future>
#include <map>
#include <set>

namespace muster::api {
namespace {

// An answer may be every user's enrolment file, or five years of audit rows.
constexpr transport::HttpClientOptions usualHttpOptions{.timeout = std::chrono::minutes(5),
                                                        .maxBody = 1024 * transport::limits::mebi};
// The site answers a wait within half a minute, so this is how a node that has frozen shows.
constexpr transport::HttpClientOptions optionsOfWait{.timeout = std::chrono::seconds(35)};
constexpr std::chrono::seconds patienceForChange{8};
constexpr std::chrono::milliseconds betweenRounds{400};

transport::HttpRequest requestTo(const HttpsClient::Target& target, const Call& call)
{
    static const std::string workstation = transport::percentEncode(QSysInfo::machineHostName().toStdString());
    transport::HttpRequest request = toHttp(call);
    if (target.token) {
        transport::setBearerToken(request, asText(target.token->reveal()));
    }
    request.headers.set(operatorHeader, transport::percentEncode(target.operatorName.toStdString()));
    request.headers.set(workstationHeader, workstation);
    if (const std::string evidence = target.nodes ? target.nodes->evidence() : ""; !evidence.empty()) {
        request.headers.set(evidenceHeader, evidence);
    }
    return request;
}

QStringList urlsOf(const HttpsClient::Target& target)
{
    return target.nodes ? target.nodes->urls() : QStringList(target.url);
}

/// Throws the refusal, or why there was no answer.
Answer answerOfNode(const HttpsClient::Target& target, const QString& url,
                    const Outcome<transport::HttpResponse>& response)
{
    Answer answer = answerFrom(response.value());
    if (target.nodes) {
        QStringList listed;
        for (const std::string& item : response.value().headers.items(nodesHeader)) {
            listed.append(QString::fromStdString(transport::uriOf(item)));
        }
        target.nodes->noteAnswer(url, listed);
        target.nodes->noteEvidence(response.value().headers.value(evidenceHeader));
    }
    return answer;
}

bool isFaultOfNode(const Error& error)
{
    return error.code() == ErrorCode::Unreachable || error.code() == ErrorCode::TimedOut ||
           error.code() == ErrorCode::WrongSigner || error.code() == ErrorCode::DatabaseAway;
}

// A node's own refusal tells more than a failure to reach one. Otherwise the failure of the first node is kept.
void keepMoreTelling(std::optional<Error>& kept, const Error& failure)
{
    if (!kept || failure.code() == ErrorCode::DatabaseAway) {
        kept = failure;
    }
}

Answer exchangeWith(const HttpsClient::Target& target, const QString& url, const Call& call,
                    std::chrono::seconds patience)
{
    // The executor gets one task for each request, and that task delivers the response.
    std::promise<std::function<void()>> arrival;
    auto delivery = arrival.get_future();
    std::once_flag once;
    const auto executor = [&](const std::function<void()>& task) {
        std::call_once(once, [&] { arrival.set_value(task); });
    };
    transport::Network network;
    transport::HttpClient http(network, executor, transport::Url::parse(url.toStdString()),
                               transport::Trust(target.caPem), {.timeout = patience});
    Answer answer;
    http.send(requestTo(target, call),
              [&](const Outcome<transport::HttpResponse>& response) { answer = answerOfNode(target, url, response); });
    delivery.get()();
    return answer;
}

} // namespace

struct HttpsClient::Link {
    Link(Target site, transport::Executor sender) : target(std::move(site)), executor(std::move(sender)) {}

    transport::HttpClient& to(const QString& url, Effect effect)
    {
        const bool isWait = effect == Effect::Wait;
        return clients
            .try_emplace({url, isWait}, network, executor, transport::Url::parse(url.toStdString()), trust,
                         isWait ? optionsOfWait : usualHttpOptions)
            .first->second;
    }

    Target target;
    transport::Executor executor;
    transport::Trust trust{target.caPem};
    /// A token that was refused once never works again, so the site is spared further tries.
    std::optional<Error> refusalOfToken;
    transport::Network network;
    std::map<std::pair<QString, bool>, transport::HttpClient> clients;
    /// The calls in progress, by URL, except those with `Effect::Wait`.
    std::map<QString, std::set<std::shared_ptr<Journey>>> underWay;
};

/// One call, which is tried at one node after another.
struct HttpsClient::Journey {
    Call call;
    AnswerCallback done;
    QStringList urls;
    QStringList untried;
    std::optional<Error> failure;
    std::optional<QDeadlineTimer> giveUp;
    /// A node may have made the change without its reply coming back.
    bool isUncertain = false;
};

HttpsClient::HttpsClient(Target target) : m_link(std::make_unique<Link>(std::move(target), mailbox().sender()))
{
    m_link->to(urlsOf(m_link->target).first(), Effect::Query);
}

HttpsClient::~HttpsClient() = default;

Answer HttpsClient::exchange(const Target& target, const Call& call, std::chrono::seconds patience)
{
    std::optional<Error> failure;
    for (const QString& url : urlsOf(target)) {
        const Outcome<Answer> answer = attempt([&] { return exchangeWith(target, url, call, patience); });
        if (answer.ok() || !isFaultOfNode(answer.error())) {
            return answer.value();
        }
        keepMoreTelling(failure, answer.error());
    }
    throw Error(*failure);
}

void HttpsClient::send(Call call, AnswerCallback done)
{
    if (m_link->refusalOfToken) {
        done(*m_link->refusalOfToken);
        return;
    }
    if (call.effect == Effect::Change && !call.preview) {
        call.id = QUuid::createUuid().toString(QUuid::WithoutBraces);
    }
    // A request about addresses concerns the node that is asked, so it is never sent to another.
    const QStringList urls =
        urlsOf(m_link->target).mid(0, call.name == SiteAddress::route.name && !call.preview ? 1 : -1);
    travel(std::make_shared<Journey>(Journey{std::move(call), std::move(done), urls, urls}));
}

void HttpsClient::travel(const std::shared_ptr<Journey>& journey)
{
    const QString url = journey->untried.takeFirst();
    const auto arrive = [this, url, journey](const Outcome<transport::HttpResponse>& response) {
        m_link->underWay[url].erase(journey);
        // The other calls to a frozen node are moved on too, or they would wait for minutes.
        if (!response.ok() && journey->call.effect == Effect::Wait) {
            m_link->clients.erase({url, false});
            for (const std::shared_ptr<Journey>& other : std::exchange(m_link->underWay[url], {})) {
                moveOn(other, response.error());
            }
        }
        const Outcome<Answer> answer = attempt([&] { return answerOfNode(m_link->target, url, response); });
        // A node that answers that it has waited in vain is no worse than the next.
        if (!answer.ok() && isFaultOfNode(answer.error()) &&
            (!response.ok() || answer.error().code() == ErrorCode::DatabaseAway)) {
            moveOn(journey, answer.error());
            return;
        }
        if (!answer.ok() && answer.error().code() == ErrorCode::Unauthenticated) {
            m_link->refusalOfToken = answer.error();
        }
        journey->done(answer);
    };
    if (journey->call.effect != Effect::Wait) {
        m_link->underWay[url].insert(journey);
    }
    try {
        m_link->to(url, journey->call.effect).send(requestTo(m_link->target, journey->call), arrive);
    } catch (const Error& error) {
        arrive(error);
    }
}

void HttpsClient::moveOn(const std::shared_ptr<Journey>& journey, const Error& failure)
{
    keepMoreTelling(journey->failure, failure);
    const Error& kept = *journey->failure;
    journey->isUncertain = journey->isUncertain || failure.code() == ErrorCode::Unreachable ||
                           failure.code() == ErrorCode::TimedOut || failure.trait() == ErrorTrait::Uncertain;
    if (!journey->giveUp) {
        journey->giveUp.emplace(patienceForChange);
    }
    if (!journey->untried.isEmpty()) {
        travel(journey);
    } else if (journey->call.id.isEmpty() || !journey->isUncertain) {
        journey->done(kept);
    } else if (journey->giveUp->hasExpired()) {
        journey->done(Error(kept.code(), kept.cause(), std::string(uncertainOutcome) + ". Look before you repeat it.",
                            ErrorTrait::Uncertain));
    } else {
        journey->untried = journey->urls;
        QTimer::singleShot(betweenRounds, this, [this, journey] { travel(journey); });
    }
}

} // namespace muster::api
