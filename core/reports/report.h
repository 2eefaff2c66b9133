#pragma once

#include "api/client/client.h"
#include "api/requests/report_requests.h"
#include "reports/document.h"
#include "sheets/csv_writer.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace muster::reports {

/// Each is also the extension of its files.
enum class Format { Pdf, Csv, Json };

inline EnumNames namesOf(Format /*unused*/)
{
    static constexpr std::array names{"pdf", "csv", "json"};
    return names;
}

/// By the extension, letter case aside.
std::optional<Format> formatOf(const QString& path);
/// Throws `File` unless a file could be saved under that name. Returns whether it would replace one.
bool checkDestination(const QString& path);
/// Private to its owner, and never a part.
void save(const QString& path, const QByteArray& content);

Document documentOf(const api::KeyStates& states);
sheets::CellTable tableOf(const api::KeyStates& states);
QJsonObject jsonOf(const api::KeyStates& states);

Document documentOf(const api::LockOutRecord& record);
sheets::CellTable tableOf(const api::LockOutRecord& record);
QJsonObject jsonOf(const api::LockOutRecord& record);

Document documentOf(const api::AuditExtract& extract);
sheets::CellTable tableOf(const api::AuditExtract& extract);
QJsonObject jsonOf(const api::AuditExtract& extract);

/// Makes a PDF. It is passed in because it needs Qt Gui, which this layer does not link.
using Typesetter = QByteArray (*)(const Document&);

template <typename Findings>
QByteArray render(const Findings& findings, Format format, Typesetter typeset)
{
    switch (format) {
    case Format::Pdf: return typeset(documentOf(findings));
    case Format::Csv: return sheets::writeCsv(tableOf(findings));
    case Format::Json: return QJsonDocument(jsonOf(findings)).toJson();
    }
    return {};
}

/// Like `Client::request`, but asks for part after part, and hands `done` all of them as one reply.
template <typename Request>
void gather(api::Client& client, const Request& request, QObject* context, const api::Client::Callback<Request>& done,
            const std::shared_ptr<typename Request::Reply>& soFar = nullptr)
{
    using Reply = typename Request::Reply;
    if constexpr (requires { request.after; }) {
        client.request(request, context, [&client, request, context, done, soFar](const Outcome<Reply>& part) {
            if (!part.ok()) {
                done(part);
                return;
            }
            const auto whole = soFar ? soFar : std::make_shared<Reply>(part.value());
            if (soFar) {
                whole->rows.append(part.value().rows);
            }
            whole->next = part.value().next;
            if (whole->next.isEmpty()) {
                done(*whole);
                return;
            }
            Request further = request;
            further.after = whole->next;
            gather(client, further, context, done, whole);
        });
    } else {
        client.request(request, context, done);
    }
}

} // namespace muster::reports
