#include "store/database_url.h"

#include "store/detail/postgres_options.h"

namespace muster::store {

bool isDatabaseUrl(const QString& place)
{
    return place.startsWith("postgresql://") || place.startsWith("postgres://");
}

void checkDatabaseUrl(const QString& url)
{
    detail::optionsNamedIn(url);
}

QString shownDatabaseUrl(const QString& url)
{
    detail::PostgresOptions options = detail::optionsNamedIn(url);
    if (options["host"].isEmpty() || options["dbname"].isEmpty()) {
        const detail::PostgresOptions resolved = detail::optionsResolvedFor(url);
        options["host"] = resolved["host"];
        options["dbname"] = resolved["dbname"];
    }
    const QString port = QString(options["port"]).remove(u',').isEmpty() ? QString() : u':' + options["port"];
    return (options["host"].isEmpty() ? "localhost" : options["host"]) + port + u'/' + options["dbname"];
}

} // namespace muster::store
