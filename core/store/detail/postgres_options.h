#pragma once

#include <QHash>
#include <QString>

#include <libpq-fe.h>

#include <vector>

namespace muster::store::detail {

/// libpq's connection options, by keyword.
using PostgresOptions = QHash<QString, QString>;

/// Those that the URL itself names. Throws as `checkDatabaseUrl` does.
PostgresOptions optionsNamedIn(const QString& url);
/// Those that libpq would connect with: the URL's, then a service file's, the environment's, and its own defaults.
PostgresOptions optionsResolvedFor(const QString& url);
/// What Muster adds beneath the URL's own options. None weakens what a service file or the environment asks for.
PostgresOptions ownOptionsFor(const QString& url);

/// A URL with further options, in the form that libpq's functions take.
class PostgresParameters {
public:
    /// The URL overrides `beneath`, and `above` overrides the URL.
    PostgresParameters(const PostgresOptions& beneath, const QString& url, const PostgresOptions& above);
    PostgresParameters(const PostgresParameters&) = delete;
    PostgresParameters& operator=(const PostgresParameters&) = delete;

    /// For `PQconnectdbParams` and its like.
    auto passTo(auto function) const { return function(m_names.data(), m_values.data(), 1); }

private:
    void add(const PostgresOptions& options);

    QByteArrayList m_texts;
    std::vector<const char*> m_names;
    std::vector<const char*> m_values;
};

} // namespace muster::store::detail
