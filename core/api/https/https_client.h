#pragma once

#include "api/client/client.h"

#include <QStringList>

#include <mutex>

namespace muster::api {

/// The URLs at which one site may be reached, with the last that worked first, and the evidence that it last
/// gave. For any thread.
class NodeAddresses {
public:
    explicit NodeAddresses(const QStringList& given) : m_given(given), m_urls(given) {}

    QStringList urls() const
    {
        const std::lock_guard lock(m_mutex);
        return m_urls;
    }

    /// The URLs that a person gave are kept, since the site may not know the name by which this machine reaches it.
    void noteAnswer(const QString& from, const QStringList& listed)
    {
        const std::lock_guard lock(m_mutex);
        m_urls = QStringList{from} + (listed.isEmpty() ? m_urls : m_given + listed);
        m_urls.removeDuplicates();
    }

    std::string evidence() const
    {
        const std::lock_guard lock(m_mutex);
        return m_evidence;
    }

    void noteEvidence(const std::string& evidence)
    {
        const std::lock_guard lock(m_mutex);
        m_evidence = evidence.empty() ? m_evidence : evidence;
    }

private:
    mutable std::mutex m_mutex;
    std::string m_evidence;
    QStringList m_given;
    QStringList m_urls;
};

/// A client for a site in another process. If a node fails, or has lost its database, the request goes to the next. A
/// change is tried for some seconds, always with the same ID.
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
        /// If set, these stand in for `url`, and follow what the site says of its nodes.
        std::shared_ptr<NodeAddresses> nodes;
    };

    /// Throws `InvalidValue` or `Malformed` for a bad URL or authority.
    explicit HttpsClient(Target target);
    ~HttpsClient() override;

    /// One call, which blocks and needs no event loop. Throws the refusal.
    static Answer exchange(const Target& target, const Call& call, std::chrono::seconds patience);

private:
    void send(Call call, AnswerCallback done) override;

    struct Link;
    struct Journey;
    void travel(const std::shared_ptr<Journey>& journey);
    void moveOn(const std::shared_ptr<Journey>& journey, const Error& failure);

    std::unique_ptr<Link> m_link;
};

} // namespace muster::api
