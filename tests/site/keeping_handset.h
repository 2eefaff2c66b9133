#pragma once

#include "tests/site/bare_client.h"

#include <QTimer>

namespace muster::documents {
struct Gktp;
}

namespace muster::tests {

/// Another maker's handset in one group. It keeps every key until that is revoked or expires, talks with the one whose
/// activation is latest, and declares nothing.
class KeepingHandset {
public:
    KeepingHandset(TestSite& site, const QString& user, const QString& group);

    /// Returns once it has answered for its keys.
    void connect();
    /// The same, and settles the site.
    void connectAnew();

    /// The ID of the key, or "none".
    QString talksWith(std::chrono::seconds slowBy = {}) const;
    /// For each key that it could go back to, the state of a radio that talks with that key.
    std::vector<radio::RadioState> keptKeys() const;

    std::map<QString, mikey::KeyParameters> keys;
    /// Of each key, every activation that its messages and their `activationtime` have stated.
    std::map<QString, std::set<std::optional<Instant>>> activations;
    /// The keys' IDs, as often as they came.
    QStringList revocations;
    bool refuses = false;

private:
    void answerAll();
    void take(const documents::Gktp& gktp);

    TestSite& m_site;
    BareClient m_client;
    GroupId m_group;
    std::map<QString, radio::GroupKey> m_secrets;
    std::size_t m_answered = 0;
    QTimer m_timer;
};

} // namespace muster::tests
