#pragma once

#include "site/ledger/ledger.h"

namespace muster::site {

/// Who makes a change, and on what terms.
struct Author {
    QString name;
    QString workstation;
    /// If not empty, the answer is kept under this ID, and no second change is made with it.
    QString receipt;
    /// If not empty, that of the preview which the operator has seen: see `basisOf`.
    QString basis;
};

/// One transaction in the making. Its edits show in the state at once, so that rules can build on each other, and are
/// undone unless it is committed. That is all a preview is. There is one at a time, and it never outlasts a call.
class Change {
public:
    explicit Change(Ledger& ledger, QString operatorName = {}) : Change(ledger, Author{std::move(operatorName)}) {}
    Change(Ledger& ledger, Author author);
    ~Change();
    Change(const Change&) = delete;
    Change& operator=(const Change&) = delete;

    const Ledger& ledger() const { return m_ledger; }
    const SiteState& state() const { return m_ledger.state(); }
    const QString& domain() const { return m_ledger.identities().domain; }
    crypto::Random& random() const { return m_ledger.random(); }
    /// One moment for the whole change.
    Instant now() const { return m_now; }
    /// No later than `now`: see `Ledger::settledTime`.
    Instant settledTime() const { return m_settledTime; }
    const QString& operatorName() const { return m_author.name; }
    const Author& author() const { return m_author; }

    void put(Record record);
    void erase(const Record& record);
    void putSecret(const QString& name, crypto::SecretBytes secret);
    /// From the database and its journal.
    void eraseSecret(const QString& name);
    /// Puts the database's copy of `site.json` in this transaction.
    void shareSettings(const store::SiteFile& settings) { m_sharedSettings = settings; }
    /// Has every row written anew from memory.
    void rewriteAll() { m_rewritesAll = true; }
    /// Has everything sealed anew under that key, which is the site's from then on.
    void replaceSiteKey(const store::SiteKey& key) { m_newSiteKey = key; }
    RadioNumber nextRadioNumber() { return {++m_lastRadio}; }
    KeyNumber nextKeyNumber() { return {++m_lastKey}; }

    /// What the change is done to, and one sentence in the present tense that serves preview, reply and audit row.
    void describe(QString target, QString summary);
    /// Gives the audit row the ID of a user or group that the edits do not show.
    void addSubject(const QString& id) { m_subjects.insert(id); }
    /// A further audit row, for what the site decides by itself, with the users and keys that it concerns.
    void note(const QString& action, const KeyOwner& group, const QString& detail, const QSet<UserId>& users = {},
              const QSet<QString>& keyIds = {});
    /// Something that the operator should read before going on.
    void warn(const QString& sentence);
    /// What the receipt holds, where that is more than the summary and the warnings.
    void keepAnswer(QJsonObject answer) { m_answer = std::move(answer); }

    const std::vector<Edit>& edits() const { return m_edits; }
    bool changesAnything() const { return !m_edits.empty() || !m_secrets.empty(); }
    const QString& summary() const { return m_summary; }
    const QString& target() const { return m_target; }
    const QStringList& warnings() const { return m_warnings; }

    /// Makes it durable together with an audit row. Throws `StalePreview` or `Replayed` as the author's terms ask.
    void commit(const QString& action);
    /// Makes it durable with no audit row but the notes: for what delivery and housekeeping record.
    void commitUnaudited();
    /// The first of these two if it has been described, and otherwise the second; neither if nothing has changed.
    void commitIfChanged(const QString& action);
    /// Makes it take effect now, and durable within a moment. Only for what radios would tell us again after a crash.
    void commitSoon();

private:
    void save(const std::optional<store::AuditEntry>& entry);
    store::SealedSecrets sealSecrets() const;
    void saveBesideRecords(const std::optional<store::AuditEntry>& entry, store::Seal& seal) const;
    void finish();
    QString auditDetail() const;
    void saveReceipt() const;

    Ledger& m_ledger;
    Instant m_now;
    Instant m_settledTime;
    /// For the custody record, whose order a wrong clock must not upset.
    Instant m_believedTime;
    Author m_author;
    qint64 m_lastRadio;
    qint64 m_lastKey;
    std::vector<Edit> m_edits;
    /// In order; an empty secret is an erasure.
    std::vector<std::pair<QString, crypto::SecretBytes>> m_secrets;
    QString m_target;
    QString m_summary;
    QSet<QString> m_subjects;
    std::vector<store::AuditEntry> m_notes;
    QStringList m_warnings;
    QJsonObject m_answer;
    std::optional<store::SiteFile> m_sharedSettings;
    std::optional<store::SiteKey> m_newSiteKey;
    bool m_rewritesAll = false;
    bool m_committed = false;
};

/// The keys that these edits made or revoked, as they were left. CSKs, of which each radio has its own, are left out.
QList<Key> keysMadeOrRevoked(const std::vector<Edit>& edits);

} // namespace muster::site
