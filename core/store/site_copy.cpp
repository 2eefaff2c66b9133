#include "store/site_copy.h"

#include "model/text.h"
#include "store/migrations.h"
#include "store/sql_values.h"

namespace muster::store {
namespace {

void copyTable(Database& from, Database& to, const QString& table)
{
    qint64 rows = 0;
    QString insert;
    from.select("SELECT * FROM " + table, {}, [&](Row row) {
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
