#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

struct NodeView {
    QString url;
    int sipPort = 0;
    bool running = false;
    /// When it started, or was found to have stopped.
    Instant since;
    int radiosOnline = 0;
    /// This is the node that answered the request.
    bool answering = false;

    void fields(auto& field)
    {
        field("url", url);
        field("sip_port", sipPort);
        field("running", running);
        field("since", since);
        field("radios_online", radiosOnline);
        field("answering", answering);
    }
};

/// By URL.
struct NodeList {
    static constexpr Route route{"node.list", Role::Viewer, Effect::Query};
    using Reply = QList<NodeView>;

    void fields(auto& /*field*/) {}
};

/// Forgets a node that has stopped.
struct NodeRemove {
    static constexpr Route route{"node.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString url;

    void fields(auto& field) { field("url", url); }
};

/// Answers with the file `token`, with which another machine may read `/metrics`. The last such token is void then.
struct SiteMetricsToken {
    static constexpr Route route{"site.metrics-token", Role::Administrator, Effect::Change};
    using Reply = FileReport;

    void fields(auto& /*field*/) {}
};

} // namespace muster::api
