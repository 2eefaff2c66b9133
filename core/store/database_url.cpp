#include "store/database_url.h"

#include "model/text.h"

#include <QHash>
#include <QRegularExpression>

#include <libpq-fe.h>

#include <memory>

namespace muster::store {
namespace {

QHash<QString, QString> settingsIn(const QString& url)
{
    const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options(
        isDatabaseUrl(url) ? PQconninfoParse(url.toUtf8().constData(), nullptr) : nullptr, PQconninfoFree);
    if (!options) {
        fail(ErrorCode::InvalidValue, "That is not the URL of a PostgreSQL database.",
             "Write it like postgresql://muster@db.example.org/muster.");
    }
    QHash<QString, QString> settings;
    for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
        settings.insert(option->keyword, option->val);
    }
    // A password with a bare / or @ in it ends up in these, which are shown and logged.
    static const QRegularExpression notOfPorts("[^0-9,]");
    if (settings["port"].contains(notOfPorts) || settings["dbname"].contains(u'@') ||
        settings["host"].indexOf(u'@') > 0) {
        fail(ErrorCode::InvalidValue, "The database's URL has its host, port or name out of place.",
             "Percent-encode a password, or better, keep it in a password file.");
    }
    return settings;
}

} // namespace

bool isDatabaseUrl(const QString& place)
{
    return place.startsWith("postgresql://") || place.startsWith("postgres://");
}

void checkDatabaseUrl(const QString& url)
{
    settingsIn(url);
}

QString shownDatabaseUrl(const QString& url)
{
    const QHash<QString, QString> settings = settingsIn(url);
    const QString port = QString(settings["port"]).remove(u',').isEmpty() ? QString() : u':' + settings["port"];
    return (settings["host"].isEmpty() ? "localhost" : settings["host"]) + port + u'/' + settings["dbname"];
}

bool isLocalDatabaseUrl(const QString& url)
{
    static const QRegularExpression local(QRegularExpression::anchoredPattern(R"(|[/@].*|localhost|::1|127\.[0-9.]+)"));
    const QHash<QString, QString> settings = settingsIn(url);
    const QStringList hosts = settings["host"].split(u',') + settings["hostaddr"].split(u',');
    return std::ranges::all_of(hosts, [](const QString& host) { return local.match(host).hasMatch(); });
}

} // namespace muster::store
