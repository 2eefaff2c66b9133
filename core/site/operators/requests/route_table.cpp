#include "site/operators/requests/route_table.h"

#include "api/https/http_codec.h"
#include "api/json.h"
#include "api/views.h"
#include "site/operators/requests/requests.h"

namespace muster::site {
namespace {

QString codeList(const QStringList& names)
{
    return names.isEmpty() ? QString() : u'`' + names.join("`, `") + u'`';
}

QString replyText(const RouteFields& request)
{
    const QStringList ofReport = api::toJson(api::Report()).toObject().keys();
    QStringList own = request.reply;
    own.removeIf([&ofReport](const QString& name) { return ofReport.contains(name); });
    if (own.size() + ofReport.size() == request.reply.size()) {
        return own.isEmpty() ? "A report" : "A report, with " + codeList(own);
    }
    return (request.isList ? "A list of " : "") + codeList(request.reply);
}

} // namespace

QString routeReference()
{
    QString text =
        QString("# Routes\n\n"
                "`musterctl routes` prints this page from the site's table of requests. Each is `POST %1NAME`, as\n"
                "[control-room.md](control-room.md#on-the-wire) describes. An argument that is left out keeps its "
                "default, and one that\n"
                "is not known is refused. A change answers with a report, and can be previewed. A report has\n%2.\n\n"
                "| Name | Least role | Kind | Arguments | Reply |\n|---|---|---|---|---|\n")
            .arg(QString::fromStdString(std::string(api::routePrefix)),
                 codeList(api::toJson(api::Report()).toObject().keys()));
    std::vector<RouteFields> requests = operatorRouteFields();
    std::ranges::sort(requests, {}, [](const RouteFields& request) { return std::string_view(request.route.name); });
    for (const RouteFields& request : requests) {
        const api::Effect effect = request.route.effect;
        text += QString("| `%1` | %2 | %3 | %4 | %5 |\n")
                    .arg(request.route.name, nameOf(request.route.role),
                         effect == api::Effect::Change ? "change"
                         : effect == api::Effect::Wait ? "wait"
                                                       : "query",
                         codeList(request.arguments), replyText(request));
    }
    return text;
}

} // namespace muster::site
