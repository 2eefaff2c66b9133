#pragma once

#include "api/client/client.h"
#include "documents/files/enrolment.h"
#include "tests/bench/figures.h"
#include "tests/system/child_process.h"

#include <QTemporaryDir>

namespace muster::bench {

/// A site in a temporary folder, whose one preconfigured group has so many members. Every user has one radio.
class LargeSite {
public:
    static constexpr const char* group = "Everyone";
    static constexpr const char* passphrase = "only for measuring";

    /// What else the site has. Each user, member or not, is in two of the groups.
    struct Others {
        int users = 0;
        int groups = 0;
        /// Only the members have radios, and each is in 20 to 50 of the groups.
        bool isRealFleet = false;
        /// How long ago it was made.
        std::chrono::days age = {};
    };

    explicit LargeSite(int members, Others others = {0, 0, false, {}});

    /// Of the members.
    const std::vector<documents::Enrolment>& enrolments() const { return m_enrolments; }

    /// Starts `musterd`, which may use that many processors, or all.
    void serve(int processors = 0);
    void stop() { m_daemon.reset(); }
    /// The most that `musterd` has had in memory, in octets.
    double peakMemory() const;
    /// A console's line to the site.
    std::unique_ptr<api::Client> connect();

    /// `musterctl --site FOLDER …`, running.
    std::unique_ptr<tests::ChildProcess> start(const QStringList& arguments) const;
    /// The same to its end. Returns the processor time that it took.
    Seconds run(const QStringList& arguments) const;
    QString path(const QString& name) const { return m_root.filePath(name); }

private:
    QTemporaryDir m_root;
    SystemClock m_clock;
    crypto::SystemRandom m_random;
    std::vector<documents::Enrolment> m_enrolments;
    std::unique_ptr<tests::ChildProcess> m_daemon;
};

/// Throws unless it ends well.
void awaitSuccess(tests::ChildProcess& process);

} // namespace muster::bench
