#include "site/rules/upkeep/witness.h"

#include "base/attempt.h"
#include "crypto/hash.h"
#include "model/text.h"
#include "platform/files.h"
#include "site/ledger/log.h"
#include "site/rules/upkeep/restore_hold.h"
#include "store/unlocking.h"

#include <QFileInfo>

namespace muster::site {
namespace {

// One for each folder, so that a copy which is tried elsewhere on the machine says nothing against the original.
QString evidencePathOf(const store::SitePaths& paths)
{
    const std::string folder = QFileInfo(paths.folder).canonicalFilePath().toStdString();
    return platform::stateFolder() + "/evidence/" + QString::fromStdString(toHex(crypto::sha256(asBytes(folder))));
}

} // namespace

Witness::Witness(Ledger& ledger) : m_ledger(ledger), m_path(evidencePathOf(ledger.storage().paths()))
{
    constexpr std::size_t largestEvidence = 1024;
    if (const auto kept = attempt([this] { return platform::readFile(m_path, largestEvidence); }); kept.ok()) {
        m_written = asText(kept.value());
        consider(m_written, "this machine");
    }
    m_writeTimer.setSingleShot(true);
    m_writeTimer.callOnTimeout(this, &Witness::writeFile);
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) { noteChange(); });
    noteChange();
}

Witness::~Witness()
{
    writeFile();
}

bool Witness::isOfOwnPast(const store::Evidence& evidence) const
{
    const qint64 epoch = m_ledger.state().policy().epoch;
    if (evidence.epoch != epoch) {
        return evidence.epoch < epoch;
    }
    if (m_ledger.state().policy().restoredFrom) {
        return true;
    }
    const std::optional<store::AuditEntry> row = m_ledger.storage().audit().row(evidence.row);
    return row && evidence.row <= m_ledger.auditRows() && store::Evidence::of(*row, epoch) == evidence;
}

void Witness::consider(std::string_view text, const QString& source)
{
    if (text.empty() || text == m_ledger.evidence() || m_ledger.storage().settings().drill) {
        return;
    }
    const std::optional<store::Evidence> evidence = store::readEvidence(text, m_ledger.storage().siteKey());
    if (!evidence || isOfOwnPast(*evidence)) {
        return;
    }
    // This node may only have been behind another.
    const WriteLock writeLock(m_ledger);
    if (isOfOwnPast(*evidence)) {
        return;
    }
    const QList<store::AuditEntry> earlier =
        m_ledger.storage().audit().list({.limit = 1, .before = evidence->row, .until = evidence->time});
    Change change(m_ledger, "site");
    if (m_ledger.storage().audit().lastNumber() != m_ledger.auditRows()) {
        change.rewriteAll();
    }
    Policy policy = change.state().policy();
    policy.epoch = evidence->epoch;
    change.put(policy);
    putOnHold(change, earlier.isEmpty() ? evidence->time : earlier.first().time,
              {ReasonCode::WentBackInTime, {source, timeText(evidence->time)}});
    change.commit(holdAction);
}

void Witness::noteChange()
{
    Replication& replication = m_ledger.replication();
    if (m_reading != replication.reading()) {
        // If the hold cannot be saved, the next change tries again.
        const int reading = std::exchange(m_reading, replication.reading());
        if (!logFailure("Putting the site on hold", [&] {
                consider(std::string(m_latest), "one of its nodes");
                if (replication.metForgery() && !m_ledger.state().policy().restoredFrom) {
                    const WriteLock writeLock(m_ledger);
                    Change change(m_ledger, "site");
                    putOnHold(change, change.now(), {ReasonCode::LogAltered});
                    change.commit(holdAction);
                }
            })) {
            m_reading = reading;
            return;
        }
    }
    if (const std::string& latest = m_ledger.evidence(); !latest.empty() && latest != m_latest) {
        m_latest = latest;
        m_writeTimer.start(0);
    }
}

void Witness::writeFile()
{
    if (m_latest.empty() || m_ledger.storage().settings().training || std::exchange(m_written, m_latest) == m_latest) {
        return;
    }
    // An account with no home has only the evidence of its radios and consoles.
    attempt([this] {
        platform::makePrivateFolder(QFileInfo(m_path).path());
        platform::replacePrivateFile(m_path, asBytes(m_latest));
    });
}

void recordRefusedUnlocks(Ledger& ledger)
{
    const std::vector<store::RefusedUnlock> refusals = store::refusedUnlocksIn(ledger.storage().paths());
    if (refusals.empty()) {
        return;
    }
    QStringList accounts;
    std::ranges::transform(refusals, std::back_inserter(accounts), &store::RefusedUnlock::account);
    accounts.removeDuplicates();
    const WriteLock writeLock(ledger);
    Change change(ledger, "site");
    change.describe(change.domain(),
                    QString("A wrong passphrase was tried %1, by %2, last at %3.")
                        .arg(counted(std::ssize(refusals), "time"), listed(accounts), timeText(refusals.back().time)));
    change.commit("site.wrong-passphrase");
    for (const store::RefusedUnlock& refusal : refusals) {
        QFile::remove(refusal.path);
    }
}

} // namespace muster::site
