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
        /// From a sign-in, or from the site's key.
        std::optional<PrivateFile> token;
        /// Heeded only with a token from the site's key.
        QString operatorName;
    };

    /// Throws `InvalidValue` or `Malformed` for a bad URL or authority.
    explicit HttpsClient(Target target);
    ~HttpsClient() override;

    /// One call, which blocks and needs no event loop. Throws the refusal.
    static Answer exchange(const Target& target, const Call& call, std::chrono::seconds patience);

private:
    void send(Call call, AnswerCallback done) override;

    struct Link;
    std::unique_ptr<Link> m_link;
};

} // namespace muster::api
