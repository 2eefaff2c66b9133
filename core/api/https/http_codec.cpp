#include "api/https/http_codec.h"

#include "base/byte_reader.h"
#include "transport/url.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace muster::api {
namespace {

constexpr const char* jsonType = "application/json";
constexpr const char* filesType = "application/vnd.muster.files";

std::string takeUntil(ByteReader& reader, char end)
{
    std::string text;
    for (char c = static_cast<char>(reader.u8()); c != end; c = static_cast<char>(reader.u8())) {
        text += c;
    }
    return text;
}

std::string writeJson(const QJsonValue& json)
{
    const QJsonDocument document = json.isArray() ? QJsonDocument(json.toArray()) : QJsonDocument(json.toObject());
    return document.toJson(QJsonDocument::Compact).toStdString();
}

QJsonValue readJson(std::string_view text)
{
    QJsonParseError error{};
    const QJsonDocument document =
        QJsonDocument::fromJson(QByteArray::fromRawData(text.data(), static_cast<qsizetype>(text.size())), &error);
    if (error.error != QJsonParseError::NoError) {
        fail(ErrorCode::Malformed, QString("The body is not JSON: %1.").arg(error.errorString()));
    }
    return document.isArray() ? QJsonValue(document.array()) : QJsonValue(document.object());
}

// The JSON on one line, and then each file after a line with its name and size.
void appendFiles(const std::vector<PrivateFile>& files, transport::Headers& headers, std::string& body)
{
    if (files.empty()) {
        return;
    }
    headers.set("Content-Type", filesType);
    body += '\n';
    for (const PrivateFile& file : files) {
        body += transport::percentEncode(file.name().toStdString()) + ' ' + std::to_string(file.reveal().size()) + '\n';
        body += asText(file.reveal());
    }
}

Answer readJsonAndFiles(const transport::Headers& headers, const std::string& body)
{
    if (headers.value("Content-Type") != filesType) {
        return {readJson(body)};
    }
    ByteReader reader(asBytes(body), "The body");
    Answer content{readJson(takeUntil(reader, '\n'))};
    while (!reader.atEnd()) {
        const QString name = QString::fromStdString(transport::percentDecode(takeUntil(reader, ' ')));
        const std::size_t size = QByteArray::fromStdString(takeUntil(reader, '\n')).toULongLong();
        content.files.emplace_back(name, reader.take(size));
    }
    return content;
}

} // namespace

transport::HttpRequest toHttp(const Call& call)
{
    transport::HttpRequest request{.method = "POST",
                                   .target = std::string(routePrefix) + call.name.toStdString() +
                                             (call.preview ? "?preview" : ""),
                                   .headers = {{"Content-Type", jsonType}},
                                   .body = writeJson(call.arguments)};
    for (const auto& [field, value] : {std::pair{idHeader, call.id}, {basisHeader, call.basis}}) {
        if (!value.isEmpty()) {
            request.headers.add(field, value.toStdString());
        }
    }
    appendFiles(call.files, request.headers, request.body);
    return request;
}

Call callFrom(const transport::HttpRequest& request)
{
    // A mistyped "preview" must not go through as the real thing.
    if (request.method != "POST" || (!request.query().empty() && request.query() != "preview")) {
        fail(ErrorCode::WrongCall, "An operator's request is a POST, and its only query is ?preview.");
    }
    const Answer content =
        request.body.empty() ? Answer{QJsonObject()} : readJsonAndFiles(request.headers, request.body);
    if (!content.json.isObject()) {
        fail(ErrorCode::Malformed, "The body is not a JSON object.");
    }
    return {QString::fromStdString(request.path().substr(routePrefix.size())),
            content.json.toObject(),
            !request.query().empty(),
            content.files,
            QString::fromStdString(request.headers.value(idHeader)),
            QString::fromStdString(request.headers.value(basisHeader))};
}

transport::HttpResponse toHttp(const Outcome<Answer>& answer)
{
    transport::HttpResponse response{.headers = {{"Content-Type", jsonType}, {"Cache-Control", "no-store"}}};
    if (!answer.ok()) {
        const Error& error = answer.error();
        response.status = httpStatusOf(error.code());
        response.body = writeJson(
            QJsonObject{{"error", QJsonObject{{"code", QString::fromStdString(std::string(nameOf(error.code())))},
                                              {"cause", QString::fromStdString(error.cause())},
                                              {"hint", QString::fromStdString(error.hint())},
                                              {"uncertain", error.trait() == ErrorTrait::Uncertain}}}});
        return response;
    }
    response.body = writeJson(answer.value().json);
    appendFiles(answer.value().files, response.headers, response.body);
    return response;
}

Answer answerFrom(const transport::HttpResponse& response)
{
    if (!response.isSuccess()) {
        if (transport::leadingToken(response.headers.value("Content-Type")) != jsonType) {
            fail(ErrorCode::Refused, QString("The site answered with HTTP status %1.").arg(response.status));
        }
        const QJsonValue error = readJson(response.body)["error"];
        fail(errorCodeNamed(error["code"].toString().toStdString()), error["cause"].toString(),
             error["hint"].toString(), error["uncertain"].toBool() ? ErrorTrait::Uncertain : ErrorTrait::None);
    }
    return readJsonAndFiles(response.headers, response.body);
}

int httpStatusOf(ErrorCode code)
{
    switch (code) {
    case ErrorCode::Unauthenticated:
    case ErrorCode::WrongPassphrase:
    case ErrorCode::Expired: return 401;
    case ErrorCode::InsufficientScope:
    case ErrorCode::Forbidden:
    case ErrorCode::BadSignature: return 403;
    case ErrorCode::NotFound: return 404;
    case ErrorCode::AlreadyExists:
    case ErrorCode::AlreadyRegrouped:
    case ErrorCode::Conflict:
    case ErrorCode::NoKey: return 409;
    case ErrorCode::StalePreview: return 412;
    case ErrorCode::TooLarge: return 413;
    case ErrorCode::Throttled: return 429;
    case ErrorCode::OnHold:
    case ErrorCode::Altered:
    case ErrorCode::DatabaseAway:
    case ErrorCode::StandbyAway:
    case ErrorCode::TimedOut:
    case ErrorCode::Storage:
    case ErrorCode::File: return 503;
    case ErrorCode::Internal: return 500;
    default: return 400;
    }
}

} // namespace muster::api
