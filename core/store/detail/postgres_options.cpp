#include "store/detail/postgres_options.h"

#include "model/text.h"
#include "store/database_url.h"

#include <QRegularExpression>

#include <array>
#include <memory>

namespace muster::store::detail {
namespace {

/// Takes over the list, which may be null.
PostgresOptions optionsFrom(PQconninfoOption* list)
{
    const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> owned(list, PQconninfoFree);
    PostgresOptions options;
    for (const PQconninfoOption* option = list; option != nullptr && option->keyword != nullptr; ++option) {
        options.insert(option->keyword, option->val);
    }
    return options;
}

bool areAllHostsLocal(const PostgresOptions& options)
{
    static const QRegularExpression local(QRegularExpression::anchoredPattern(R"(|[/@].*|localhost|::1|127\.[0-9.]+)"));
    const QStringList hosts = options["host"].split(u',') + options["hostaddr"].split(u',');
    return std::ranges::all_of(hosts, [](const QString& host) { return local.match(host).hasMatch(); });
}

// A mode that we do not know ranks last, and so is left for libpq to judge.
QString stricterSslMode(const QString& asked, const QString& ours)
{
    static constexpr std::array modes{"disable", "allow", "prefer", "require", "verify-ca", "verify-full"};
    return std::find(modes.begin(), modes.end(), asked) >= std::find(modes.begin(), modes.end(), ours) ? asked : ours;
}

} // namespace

PostgresOptions optionsNamedIn(const QString& url)
{
    PostgresOptions options =
        optionsFrom(isDatabaseUrl(url) ? PQconninfoParse(url.toUtf8().constData(), nullptr) : nullptr);
    if (options.isEmpty()) {
        fail(ErrorCode::InvalidValue, "That is not the URL of a PostgreSQL database.",
             "Write it like postgresql://muster@db.example.org/muster.");
    }
    // A password with a bare / or @ in it ends up in these, which are shown and logged.
    static const QRegularExpression notOfPorts("[^0-9,]");
    if (options["port"].contains(notOfPorts) || options["dbname"].contains(u'@') || options["host"].indexOf(u'@') > 0) {
        fail(ErrorCode::InvalidValue, "The database's URL has its host, port or name out of place.",
             "Percent-encode a password, or better, keep it in a password file.");
    }
    return options;
}

// libpq reads the service that a URL names only on the way to a connection. A value that it refuses stops it once it
// has gathered the options, and before it looks up any host. The password keeps it out of the password file.
PostgresOptions optionsResolvedFor(const QString& url)
{
    const PostgresParameters unusable({}, url, {{"channel_binding", "no connection is wanted"}, {"password", "none"}});
    const std::unique_ptr<PGconn, decltype(&PQfinish)> stopped(unusable.passTo(PQconnectStartParams), PQfinish);
    return optionsFrom(PQconninfo(stopped.get()));
}

PostgresOptions ownOptionsFor(const QString& url)
{
    const PostgresOptions asked = optionsResolvedFor(url);
    PostgresOptions own{{"connect_timeout", "3"},
                        {"keepalives_idle", "2"},
                        {"keepalives_interval", "1"},
                        {"tcp_user_timeout", "5000"},
                        {"application_name", "muster"}};
    own.removeIf([&asked](PostgresOptions::iterator option) { return !asked[option.key()].isEmpty(); });
    own.insert("sslmode", stricterSslMode(asked["sslmode"], areAllHostsLocal(asked) ? "prefer" : "verify-full"));
    own.insert("target_session_attrs", "read-write");
    return own;
}

PostgresParameters::PostgresParameters(const PostgresOptions& beneath, const QString& url, const PostgresOptions& above)
{
    add(beneath);
    add({{"dbname", url}});
    add(above);
    m_names.push_back(nullptr);
    m_values.push_back(nullptr);
}

void PostgresParameters::add(const PostgresOptions& options)
{
    for (auto option = options.begin(); option != options.end(); ++option) {
        m_names.push_back(m_texts.emplace_back(option.key().toUtf8()).constData());
        m_values.push_back(m_texts.emplace_back(option.value().toUtf8()).constData());
    }
}

} // namespace muster::store::detail
