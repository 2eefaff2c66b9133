#include "api/https/http_codec.h"
#include "site/site.h"
#include "tests/fuzz/targets.h"
#include "tests/support/low_costs.h"
#include "tests/support/seeded_random.h"
#include "tests/support/test_clock.h"

#include <QCoreApplication>
#include <QJsonArray>
#include <QJsonDocument>
#include <QRegularExpression>
#include <QTemporaryDir>

namespace muster::tests {
namespace {

/// A site that does not serve, on the calling thread.
class SiteForRequests {
public:
    SiteForRequests()
    {
        const crypto::SecretBytes passphrase(asBytes("only for fuzzing this"));
        const QString folder = m_folder.filePath("site");
        site::createSite(folder, {.domain = "example.org", .sipPort = 0, .httpsPort = 0}, passphrase,
                         {m_clock, m_random, lowScryptCosts});
        m_site.emplace(site::UnlockedFolder::from(folder, passphrase), *platform::FileLock::tryToTake(folder + "/lock"),
                       site::Serve::No, site::SiteEnvironment{m_clock, m_random});
        serve({"user.create", {{"id", "a"}}});
        serve({"user.enrol", {{"all", true}}});
        serve({"group.create", {{"name", "b"}, {"preconfigured", true}, {"users", QJsonArray{"a"}}}});
        serve({"regroup.create", {{"name", "c"}, {"users", QJsonArray{"a"}}}});
    }

    /// Throws the refusal.
    void serve(const api::Call& call)
    {
        const auto answer = std::make_shared<std::optional<Outcome<api::Answer>>>();
        m_site->handle({"fuzzer", Role::Administrator}, call,
                       [answer](const Outcome<api::Answer>& given) { answer->emplace(given); });
        if (*answer) {
            api::toHttp((*answer)->value());
        }
    }

private:
    QTemporaryDir m_folder;
    TestClock m_clock;
    SeededRandom m_random;
    std::optional<site::Site> m_site;
};

// Left out: what opens a socket, and what answers later or from another thread.
bool isFitForFuzzing(const QString& route)
{
    static const QRegularExpression unfit(
        R"(\.(test|changes)$|^site\.(address|passphrase)$|^(sip-core|upstream|kms)\.set$)");
    return !route.contains(unfit);
}

} // namespace

// A line with the route, and then the body. Each is a preview, so that no input depends on another.
FuzzTarget operatorRequestTarget()
{
    const auto parse = [](ByteView input) {
        // It must end before both the application and Qt's own statics do.
        static std::optional<SiteForRequests> site;
        if (!site) {
            site.emplace();
            qAddPostRoutine([] { site.reset(); });
            std::atexit([] { site.reset(); });
        }
        const std::string_view text = asText(input);
        const std::size_t end = std::min(text.find('\n'), text.size());
        const std::string body(text.substr(end));
        const api::Call call = api::callFrom(
            {"POST",
             std::string(api::routePrefix) + std::string(text.substr(0, end)) + "?preview",
             {{"Content-Type", body.ends_with('}') ? "application/json" : "application/vnd.muster.files"}},
             body.empty() ? body : body.substr(1)});
        if (isFitForFuzzing(call.name) && call.preview) {
            site->serve(call);
        }
    };
    const auto seeds = [] {
        std::vector<Bytes> inputs;
        const QJsonObject values{{"user", "a"}, {"group", "b"}, {"regroup", "c"},
                                 {"name", "d"}, {"id", "e"},    {"users", QJsonArray{"a"}}};
        for (const site::RouteFields& request : site::operatorRouteFields()) {
            QJsonObject arguments;
            for (const QString& name : request.arguments) {
                arguments.insert(name, values.contains(name) ? values[name] : QJsonValue());
            }
            inputs.push_back(copyOf(asBytes(
                request.route.name + ('\n' + QJsonDocument(arguments).toJson(QJsonDocument::Compact).toStdString()))));
        }
        inputs.push_back(copyOf(asBytes("interworking.load\n{\"user\":\"a\"}\nfile 20\n01010102010200027879")));
        return inputs;
    };
    return {parse, seeds};
}

} // namespace muster::tests
