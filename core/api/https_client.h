#pragma once

#include "api/client.h"

namespace muster::api {

/// A client for a site in another process.
class HttpsClient final : public Client {
public:
    struct Target {
        QString url;
        /// The authority that the site's certificate must lead to.
        std::string caPem;
        std::string bearerToken;
        QString operatorName;
    };

    /// Throws `InvalidValue` or `Malformed` for a bad URL or authority.
    explicit HttpsClient(Target target);
    ~HttpsClient() override;

private:
    void send(Call call, AnswerCallback done) override;

    struct Link;
    std::unique_ptr<Link> m_link;
};

} // namespace muster::api
