#include "store/receipts.h"

#include "store/sql_values.h"

#include <QJsonDocument>

namespace muster::store {

void saveReceipt(Database& database, const QString& id, Instant time, const QJsonObject& answer)
{
    database.run("DELETE FROM receipts WHERE time < ?", {toSql(time - std::chrono::days(1))});
    database.run("INSERT INTO receipts (id, time, answer) VALUES (?, ?, ?)",
                 {id, toSql(time), QString::fromUtf8(QJsonDocument(answer).toJson(QJsonDocument::Compact))});
}

std::optional<QJsonObject> loadReceipt(Database& database, const QString& id)
{
    const QVariant answer = database.value("SELECT answer FROM receipts WHERE id = ?", {id});
    return answer.isValid() ? std::optional(QJsonDocument::fromJson(answer.toByteArray()).object()) : std::nullopt;
}

} // namespace muster::store
