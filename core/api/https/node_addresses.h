#pragma once

#include <QStringList>

#include <mutex>

namespace muster::api {

/// The URLs at which one site may be reached, with the last that worked first. For any thread.
class NodeAddresses {
public:
    explicit NodeAddresses(const QStringList& given) : m_given(given), m_urls(given) {}

    QStringList urls() const
    {
        const std::lock_guard lock(m_mutex);
        return m_urls;
    }

    /// Those that a person gave stay, since the site may not know the name by which this machine reaches it.
    void noteAnswer(const QString& from, const QStringList& listed)
    {
        const std::lock_guard lock(m_mutex);
        m_urls = QStringList{from} + (listed.isEmpty() ? m_urls : m_given + listed);
        m_urls.removeDuplicates();
    }

private:
    mutable std::mutex m_mutex;
    QStringList m_given;
    QStringList m_urls;
};

} // namespace muster::api
