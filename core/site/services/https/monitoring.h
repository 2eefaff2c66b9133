#pragma once

#include "api/requests/node_requests.h"
#include "site/health/problem_watch.h"
#include "site/ledger/change.h"
#include "transport/http_message.h"

#include <atomic>

namespace muster::site {

/// How many requests this node has answered, by protocol and class of status. For any thread.
class RequestCounts {
public:
    enum Protocol { Sip, Https };

    void count(Protocol protocol, int status) { ++m_counts[protocol][classOf(status)]; }
    qint64 of(Protocol protocol, int status) const { return m_counts[protocol][classOf(status)]; }

private:
    static std::size_t classOf(int status) { return status < 400 ? 0 : status < 500 ? 1 : 2; }

    std::array<std::array<std::atomic<qint64>, 3>, 2> m_counts{};
};

/// `/health` for anybody, and `/metrics` for the node's own machine and for bearers of the metrics token. Neither names
/// a member or a group.
class Monitoring {
public:
    Monitoring(Ledger& ledger, ProblemWatch& problems) : m_ledger(ledger), m_problems(problems) {}

    static bool isFor(const transport::HttpRequest& request);
    /// Throws `Unauthenticated`.
    transport::HttpResponse serve(const transport::HttpRequest& request);

    const std::shared_ptr<RequestCounts>& requests() const { return m_requests; }

private:
    Ledger& m_ledger;
    ProblemWatch& m_problems;
    std::shared_ptr<RequestCounts> m_requests = std::make_shared<RequestCounts>();
    /// Kept, so that the metrics can say that the database is away.
    crypto::SecretBytes m_tokenHash;
};

api::FileReport makeMetricsToken(Change& change, const api::SiteMetricsToken& request);

} // namespace muster::site
