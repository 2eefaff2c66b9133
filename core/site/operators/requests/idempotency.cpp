#include "site/operators/requests/idempotency.h"

#include "base/attempt.h"
#include "crypto/hash.h"
#include "model/text.h"
#include "site/ledger/basis.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace muster::site {

QString receiptFor(const Caller& caller, const api::Call& call)
{
    if (call.id.isEmpty() || call.preview) {
        return {};
    }
    const QByteArray whole = QJsonDocument(QJsonArray{call.id, caller.name, call.name, call.arguments}).toJson();
    return QString::fromStdString(toHex(crypto::sha256(asBytes(whole.toStdString()))));
}

std::optional<api::Answer> earlierAnswer(Ledger& ledger, const Caller& caller)
{
    std::optional<QJsonObject> answer = ledger.storage().receipt(caller.receipt);
    if (!answer) {
        return std::nullopt;
    }
    if (answer->take(filesGivenField).toBool()) {
        fail(ErrorCode::Conflict,
             QString("This was done, but its reply was lost with the files in it: %1")
                 .arg(answer->value("summary").toString()),
             "The site keeps no copy of them, so ask for new ones.");
    }
    return api::Answer{*answer};
}

Outcome<api::Answer> explained(Ledger& ledger, const Caller& caller, const QJsonObject& arguments, const Error& refusal)
{
    constexpr std::array ofARace{ErrorCode::NotFound, ErrorCode::AlreadyExists, ErrorCode::AlreadyRegrouped,
                                 ErrorCode::Conflict, ErrorCode::Replayed,      ErrorCode::NoKey};
    if (std::ranges::count(ofARace, refusal.code()) == 0) {
        return refusal;
    }
    return attempt([&] {
        if (std::optional<api::Answer> answer = earlierAnswer(ledger, caller)) {
            return std::move(*answer);
        }
        QStringList names;
        for (const auto& argument : arguments) {
            names += argument.toVariant().toStringList();
        }
        names.removeAll(QString());
        const QString cause =
            QString::fromStdString(refusal.cause()) + u' ' + lastChangeTo(ledger, names, caller.author());
        throw Error(refusal.code(), cause.trimmed().toStdString(), refusal.hint(), refusal.trait());
    });
}

} // namespace muster::site
