#pragma once

#include "api/call.h"

namespace muster::site {

/// One request of the table, with the names in its JSON.
struct RouteFields {
    api::Route route;
    QStringList arguments;
    QStringList reply;
    /// The reply is an array of such objects.
    bool isList = false;
};

/// The whole of docs/routes.md.
QString routeReference();

} // namespace muster::site
