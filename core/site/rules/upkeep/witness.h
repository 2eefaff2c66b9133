#pragma once

#include "site/ledger/change.h"

namespace muster::site {

/// Puts the site on hold when it learns that it has gone back in time, or that somebody has written to the log which
/// its nodes share. It keeps the latest `store::Evidence` in memory and in a file outside the site's folder, and is
/// shown what radios and consoles have kept.
class Witness : public QObject {
public:
    /// Make it before anything else observes the ledger, so that nothing acts on a state that has gone back.
    explicit Witness(Ledger& ledger);
    ~Witness() override;
    Witness(const Witness&) = delete;
    Witness& operator=(const Witness&) = delete;

    /// `source` says who has shown it, as in "this machine". What is not the site's own evidence is ignored.
    void consider(std::string_view text, const QString& source);

private:
    bool isOfOwnPast(const store::Evidence& evidence) const;
    void noteChange();
    void writeFile();

    Ledger& m_ledger;
    QString m_path;
    int m_reading = m_ledger.replication().reading();
    std::string m_latest;
    std::string m_written;
    QTimer m_writeTimer;
};

/// Gives the wrong passphrases that were tried on this folder an audit row.
void recordRefusedUnlocks(Ledger& ledger);

} // namespace muster::site
