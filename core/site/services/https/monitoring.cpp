#include "site/services/https/monitoring.h"

#include "api/requests/operator_requests.h"
#include "base/attempt.h"
#include "crypto/hash.h"
#include "site/ledger/secret_names.h"
#include "transport/addresses.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace muster::site {
namespace {

/// Prometheus's text format, version 0.0.4.
class Exposition {
public:
    void describe(const std::string& name, const char* type, const char* help)
    {
        m_name = "muster_" + name;
        m_text += "# HELP " + m_name + ' ' + help + "\n# TYPE " + m_name + ' ' + type + '\n';
    }

    void sample(const QString& labels, qint64 value)
    {
        m_text +=
            m_name + (labels.isEmpty() ? "" : '{' + labels.toStdString() + '}') + ' ' + std::to_string(value) + '\n';
    }

    void gauge(const std::string& name, const char* help, qint64 value)
    {
        describe(name, "gauge", help);
        sample({}, value);
    }

    const std::string& text() const { return m_text; }

private:
    std::string m_name;
    std::string m_text;
};

void addNodeMetrics(Exposition& out, const Ledger& ledger, const RequestCounts& requests, bool hasDatabase)
{
    out.gauge("database_up", "Whether this node is in step with its database.", hasDatabase ? 1 : 0);
    out.gauge("node_radios", "Radios that are connected to this node.",
              std::ranges::count_if(ledger.state().radioConnections(),
                                    [&](const auto& entry) { return entry.second.run == ledger.replication().run(); }));
    out.describe("requests_total", "counter", "Requests that this node has answered.");
    for (const auto protocol : {RequestCounts::Sip, RequestCounts::Https}) {
        for (const auto& [outcome, status] : {std::pair{"done", 200}, {"refused", 400}, {"failed", 500}}) {
            out.sample(
                QString(R"(protocol="%1",outcome="%2")").arg(protocol == RequestCounts::Sip ? "sip" : "https", outcome),
                requests.of(protocol, status));
        }
    }
}

void addProblemMetrics(Exposition& out, const QList<api::Problem>& problems)
{
    std::map<QString, qint64> counts;
    for (const api::Problem& problem : problems) {
        ++counts[QString(R"(code="%1",grave="%2")").arg(problem.code, problem.grave ? "true" : "false")];
    }
    out.describe("problems", "gauge", "The problems that the site has now. A grave one keeps it from its job.");
    for (const auto& [labels, count] : counts) {
        out.sample(labels, count);
    }
}

void addSiteMetrics(Exposition& out, const SiteState& state)
{
    const auto count = [](const auto& table, const auto& condition) {
        return std::ranges::count_if(table, [&](const auto& entry) { return std::invoke(condition, entry.second); });
    };
    out.gauge("nodes", "Nodes that radios and consoles know of.", std::ssize(state.nodes()));
    out.gauge("nodes_running", "Nodes that serve.", count(state.nodes(), &Node::isRunning));
    out.gauge("radios_enrolled", "Radios that are enrolled and not void.", state.radiosEnrolled());
    out.gauge("radios_online", "Radios that are connected to any node.", state.presence().size());
    out.gauge("users", "Users.", std::ssize(state.users()));
    out.gauge("groups", "Groups.", std::ssize(state.groups()));
    out.gauge("regroups", "Live regroups.", count(state.regroups(), std::not_fn(&Regroup::ended)));
    out.gauge("emergencies", "Groups and regroups in emergency.", std::ssize(state.emergencies()));
    out.gauge("partners_down", "Partners whose last exchange failed.",
              std::ranges::count_if(state.all<PartnerContact>(), [](const auto& row) { return !row.second.isUp(); }));
    out.gauge("last_backup_timestamp_seconds", "When the last backup was made, or 0 if none is on record.",
              unixSeconds(state.policy().lastBackup.value_or(Instant())));

    Tally tally;
    for (const auto& [number, key] : state.keys()) {
        if (key.isLive() && key.kind != KeyKind::Csk) {
            for (const auto& [radio, holding] : state.holdingsOf(number)) {
                ++tally[holding.state];
            }
        }
    }
    out.describe("holdings", "gauge", "Live keys that have been sent to a radio, by its answer.");
    for (const HoldingState held :
         {HoldingState::Rejected, HoldingState::Sent, HoldingState::Acknowledged, HoldingState::Confirmed}) {
        out.sample(QString(R"(state="%1")").arg(nameOf(held)), tally[held]);
    }
}

// Anybody may ask, so it gives codes and no details.
transport::HttpResponse healthOf(const QList<api::Problem>& problems)
{
    QStringList codes;
    std::ranges::transform(problems, std::back_inserter(codes), &api::Problem::code);
    codes.removeDuplicates();
    const bool isGrave = !problems.isEmpty() && problems.first().grave;
    return {isGrave ? 503 : 200,
            {{"Content-Type", "application/json"}, {"Cache-Control", "no-store"}},
            R"({"status":")" + (isGrave ? codes.first().toStdString() : "ok") + R"(","problems":)" +
                QJsonDocument(QJsonArray::fromStringList(codes)).toJson(QJsonDocument::Compact).toStdString() + "}\n"};
}

bool mayReadMetrics(const Ledger& ledger, const transport::HttpRequest& request, const crypto::SecretBytes& tokenHash)
{
    const std::optional<std::string> token = transport::bearerTokenOf(request);
    return token ? crypto::equalInConstantTime(crypto::sha256(asBytes(*token)), tokenHash.reveal())
                 : transport::isOwnMachine(request.peer, ledger.storage().settings().listenAddress.toStdString());
}

} // namespace

bool Monitoring::isFor(const transport::HttpRequest& request)
{
    return request.method == "GET" && (request.path() == "/health" || request.path() == "/metrics");
}

transport::HttpResponse Monitoring::serve(const transport::HttpRequest& request)
{
    m_problems.trySavingIfDue();
    if (request.path() == "/health") {
        return healthOf(m_problems.review());
    }
    const auto inStep = attempt([this] {
        m_ledger.replication().catchUp();
        m_tokenHash = m_ledger.storage().hasSecret(secrets::metricsTokenHash)
                          ? m_ledger.storage().secret(secrets::metricsTokenHash)
                          : crypto::SecretBytes();
    });
    if (!mayReadMetrics(m_ledger, request, m_tokenHash)) {
        throw Error(ErrorCode::Unauthenticated, "From another machine, the metrics need their token.",
                    "An administrator makes it with `musterctl site metrics-token`.");
    }
    Exposition out;
    addNodeMetrics(out, m_ledger, *m_requests, inStep.ok());
    addProblemMetrics(out, m_problems.review());
    // What this node last knew of the site may be wrong by now.
    if (inStep.ok()) {
        addSiteMetrics(out, m_ledger.state());
    }
    return {200, {{"Content-Type", "text/plain; version=0.0.4; charset=utf-8"}}, out.text()};
}

api::FileReport makeMetricsToken(Change& change, const api::SiteMetricsToken& /*request*/)
{
    using Entropy = crypto::Secret<struct MetricsTokenTag, 32>;
    const auto token = crypto::SecretBytes::adopt(toHex(change.random().secret<Entropy>().reveal()));
    change.putSecret(secrets::metricsTokenHash, crypto::SecretBytes(crypto::sha256(token.reveal())));
    change.describe(change.domain(), "The metrics have a new token, and any earlier one is void.");
    api::FileReport report;
    report.files.emplace_back(api::tokenFile, token.reveal());
    return report;
}

} // namespace muster::site
