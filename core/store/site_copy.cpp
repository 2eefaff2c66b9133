#include "store/site_copy.h"

#include "model/text.h"
#include "store/migrations.h"
#include "store/sql_values.h"

namespace muster::store {
namespace {

// libpq holds a whole result in memory, so a server's table is fetched a few rows at a time.
void forEachRowOf(Database& database, const QString& table, const std::function<void(Row)>& onRow)
{
    if (database.sharing() == nullptr) {
        database.select("SELECT * FROM " + table, {}, onRow);
        return;
    }
    database.run(QString("DECLARE all_%1 NO SCROLL CURSOR FOR SELECT * FROM %1").arg(table));
    for (bool hadRows = true; std::exchange(hadRows, false);) {
        database.select("FETCH 500 FROM all_" + table, {}, [&](Row row) {
            hadRows = true;
            onRow(row);
        });
    }
}

void requireUtf8(Database& database)
{
    const QString encoding = database.sharing() != nullptr ? database.value("SHOW server_encoding").toString() : "UTF8";
    if (encoding != "UTF8") {
        fail(ErrorCode::InvalidValue,
             QString("That database has the encoding %1, and a site needs UTF-8 for its names.").arg(encoding),
             "Make one with `createdb --encoding=UTF8 --locale=C --template=template0`.");
    }
}

void copyTable(Database& from, Database& to, const QString& table)
{
    qint64 rows = 0;
    QString insert;
    forEachRowOf(from, table, [&](Row row) {
        QVariantList values;
        while (!row.atEnd()) {
            const QVariant value = row.next();
            values.append(value.isNull()                         ? QVariant()
                          : value.typeId() == QMetaType::QString ? toSql(value.toString())
                                                                 : value);
        }
        if (rows++ == 0) {
            insert = QString("INSERT INTO %1 VALUES (%2)").arg(table, QStringList(values.size(), "?").join(", "));
        }
        to.run(insert, values);
    });
    if (to.value("SELECT COUNT(*) FROM " + table).toLongLong() != rows) {
        fail(ErrorCode::Storage, QString("The copy of the table %1 is not whole.").arg(table));
    }
}

} // namespace

void copySite(Database& from, Database& to, const std::function<void()>& finish)
{
    const QStringList leftOut{"migrations", "nodes", "stays", "partner_contacts", "feed", "site_file"};
    from.readAtOneMoment([&] {
        createSchema(to, [&] {
            requireUtf8(to);
            for (const QString& table : to.tables()) {
                if (!leftOut.contains(table)) {
                    copyTable(from, to, table);
                }
            }
            finish();
        });
    });
}

} // namespace muster::store
