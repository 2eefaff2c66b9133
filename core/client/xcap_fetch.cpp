#include "client/xcap_fetch.h"

#include "base/attempt.h"

namespace muster::client {
namespace {

XcapDocument documentIn(const transport::HttpResponse& response, const std::string& path)
{
    if (!response.isSuccess()) {
        const ErrorCode code = response.status == 403   ? ErrorCode::Forbidden
                               : response.status == 404 ? ErrorCode::NotFound
                                                        : ErrorCode::Refused;
        throw Error(code, "The site answered " + std::to_string(response.status) + " when asked for " + path + '.');
    }
    std::string etag = response.headers.value("ETag");
    std::erase(etag, '"');
    return {std::move(etag), response.body};
}

} // namespace

void fetchXcap(TokenSource& tokens, const documents::XcapPath& path,
               std::function<void(const Outcome<XcapDocument>&)> done)
{
    const std::string relative = documents::writeXcapPath(path);
    tokens.send({.target = std::string(documents::xcapRootPath) + relative},
                [relative, done = std::move(done)](const Outcome<transport::HttpResponse>& response) {
                    done(attempt([&] { return documentIn(response.value(), relative); }));
                });
}

void fetchInitialConfiguration(transport::HttpClient& http, const std::string& ueId,
                               std::function<void(const Outcome<XcapDocument>&)> done)
{
    const std::string relative =
        documents::writeXcapPath(documents::XcapPath::initialConfiguration(QString::fromStdString(ueId)));
    http.send({.target = std::string(documents::xcapRootPath) + relative},
              [relative, done = std::move(done)](const Outcome<transport::HttpResponse>& response) {
                  done(attempt([&] { return documentIn(response.value(), relative); }));
              });
}

} // namespace muster::client
