#include "site/ledger/change.h"

#include "api/json.h"
#include "api/views.h"
#include "model/subjects.h"
#include "site/ledger/basis.h"
#include "site/ledger/log.h"
#include "store/receipts.h"

#include <QScopeGuard>

namespace muster::site {

namespace {

// A signalling key's owner is a subject to search by, but no ID.
store::AuditEntry withIds(store::AuditEntry entry, QSet<QString> ids)
{
    for (const QString& subject : std::as_const(entry.subjects)) {
        if (const GroupId id = KeyOwner::fromText(subject).servedGroup(); !id.isNull()) {
            ids.insert(id.text());
        }
    }
    entry.appendIds(ids);
    return entry;
}

} // namespace

Change::Change(Ledger& ledger, Author author)
    : m_ledger(ledger),
      m_now(ledger.now()),
      m_settledTime(std::min(m_now, ledger.settledTime())),
      m_believedTime(m_now - ledger.clockWatch().error()),
      m_author(std::move(author)),
      m_lastRadio(ledger.m_seal.radios),
      m_lastKey(ledger.m_seal.keys)
{
    if (std::exchange(m_ledger.m_changing, true)) {
        throw Error(ErrorCode::Internal, "A change was started inside another.");
    }
}

Change::~Change()
{
    if (!m_committed) {
        std::for_each(m_edits.crbegin(), m_edits.crend(), [this](const Edit& edit) { m_ledger.m_state.undo(edit); });
        m_ledger.m_changing = false;
    }
}

void Change::put(Record record)
{
    std::optional<Record> before = m_ledger.m_state.put(record);
    m_edits.push_back({std::move(before), std::move(record), m_believedTime});
}

void Change::erase(const Record& record)
{
    if (std::optional<Record> before = m_ledger.m_state.erase(record)) {
        m_edits.push_back({std::move(before), std::nullopt, m_believedTime});
    }
}

void Change::putSecret(const QString& name, crypto::SecretBytes secret)
{
    m_secrets.emplace_back(name, std::move(secret));
}

void Change::eraseSecret(const QString& name)
{
    m_secrets.emplace_back(name, crypto::SecretBytes());
}

void Change::describe(QString target, QString summary)
{
    m_target = std::move(target);
    m_summary = std::move(summary);
}

void Change::note(const QString& action, const KeyOwner& group, const QString& detail, const QSet<UserId>& users,
                  const QSet<QString>& keyIds)
{
    QSet<QString> subjects{group.text()};
    for (const UserId& user : users) {
        subjects.insert(user.text());
    }
    m_notes.push_back(withIds({.time = m_now,
                               .operatorName = "site",
                               .action = action,
                               .target = state().nameOf(group),
                               .detail = detail,
                               .subjects = subjects},
                              keyIds));
}

void Change::warn(const QString& sentence)
{
    if (!m_warnings.contains(sentence)) {
        m_warnings.append(sentence);
    }
}

void Change::commit(const QString& action)
{
    m_ledger.storage().requireNoReceipt(m_author.receipt);
    requireAsPreviewed(*this);
    save(withIds({.time = m_now,
                  .operatorName = m_author.name,
                  .action = action,
                  .target = m_target,
                  .detail = auditDetail(),
                  .subjects = subjectsOf(state(), m_edits) + m_subjects,
                  .workstation = m_author.workstation},
                 keyIdsOf(state(), m_edits)));
}

void Change::commitUnaudited()
{
    if (changesAnything()) {
        save(std::nullopt);
    } else {
        finish();
    }
}

void Change::commitIfChanged(const QString& action)
{
    if (m_summary.isEmpty() || m_edits.empty()) {
        commitUnaudited();
    } else {
        commit(action);
    }
}

void Change::commitSoon()
{
    m_ledger.putOff(m_edits);
    finish();
}

store::SealedSecrets Change::sealSecrets() const
{
    const Storage& storage = m_ledger.m_storage;
    const store::SiteKey& key = m_newSiteKey ? *m_newSiteKey : storage.siteKey();
    store::SealedSecrets sealed;
    for (const QString& name : m_newSiteKey ? storage.m_secrets.keys() : QStringList()) {
        sealed.insert(name, store::sealSecret(key, name, storage.secret(name).reveal(), random()));
    }
    for (const auto& [name, secret] : m_secrets) {
        sealed.insert(name, secret.empty() ? Bytes() : store::sealSecret(key, name, secret.reveal(), random()));
    }
    return sealed;
}

void Change::saveBesideRecords(const std::optional<store::AuditEntry>& entry, store::Seal& seal) const
{
    Storage& storage = m_ledger.m_storage;
    seal.radios = m_lastRadio;
    seal.keys = m_lastKey;
    if (m_rewritesAll) {
        store::cutChainsTo(storage.m_database, storage.siteKey(), seal.auditRows, seal.custodyEntries);
    }
    if (m_sharedSettings) {
        store::saveSharedSiteFile(storage.m_database, *m_sharedSettings);
    }
    if (entry) {
        storage.m_audit->append(*entry);
        saveReceipt();
    }
    for (const store::AuditEntry& note : m_notes) {
        storage.m_audit->append(note);
    }
    seal.auditRows += std::ssize(m_notes) + (entry ? 1 : 0);
}

void Change::save(const std::optional<store::AuditEntry>& entry)
{
    Storage& storage = m_ledger.m_storage;
    store::Database& database = storage.m_database;
    const store::SiteKey former = storage.siteKey();
    const auto work = [&](store::Seal& seal) {
        if (m_newSiteKey) {
            store::saveChainHeads(database, *m_newSiteKey, store::chainHeadsToContinue(database, former));
        }
        saveBesideRecords(entry, seal);
    };
    const Ledger::Extras extras{sealSecrets(), m_rewritesAll || m_newSiteKey, work};
    auto keepFormerKey = qScopeGuard([&] { *storage.m_key = former; });
    *storage.m_key = m_newSiteKey.value_or(former);
    m_ledger.save(m_edits, extras);
    keepFormerKey.dismiss();
    if (m_newSiteKey || std::ranges::any_of(m_secrets, [](const auto& named) { return named.second.empty(); })) {
        logFailure("Scrubbing the journal", [&database] { database.scrubJournal(); });
    }
    finish();
    // Observers also hear of a change that wrote only an audit row or a secret.
    if (m_edits.empty()) {
        m_ledger.announce({});
    }
}

void Change::saveReceipt() const
{
    if (!m_author.receipt.isEmpty()) {
        const api::Report plain{.summary = m_summary, .changed = true, .warnings = m_warnings};
        store::saveReceipt(m_ledger.m_storage.m_database, m_author.receipt, m_settledTime,
                           m_answer.isEmpty() ? api::toJson(plain).toObject() : m_answer);
    }
}

void Change::finish()
{
    m_committed = true;
    m_ledger.m_changing = false;
    if (!m_edits.empty()) {
        m_ledger.announce(m_edits);
    }
}

QString Change::auditDetail() const
{
    QStringList made;
    QStringList revoked;
    for (const Key& key : keysMadeOrRevoked(m_edits)) {
        (key.state == KeyState::Revoked ? revoked : made)
            .append(keyIdText(key.id) + " of " + state().nameOf(key.owner));
    }
    QString detail = m_summary;
    if (!revoked.isEmpty()) {
        detail += " Revoked: " + listed(revoked, revoked.size()) + u'.';
    }
    if (!made.isEmpty()) {
        detail += " New: " + listed(made, made.size()) + u'.';
    }
    return detail;
}

QList<Key> keysMadeOrRevoked(const std::vector<Edit>& edits)
{
    QList<Key> keys;
    for (const Edit& edit : edits) {
        const Key* key = edit.after ? std::get_if<Key>(&*edit.after) : nullptr;
        // The end of an inherited key revokes nothing: its GMK lives on.
        const bool isRevoked = key != nullptr && key->state == KeyState::Revoked && key->kind != KeyKind::Inherited;
        if (key != nullptr && key->kind != KeyKind::Csk &&
            (!edit.before || (isRevoked && std::get<Key>(*edit.before).state != key->state))) {
            keys.append(*key);
        }
    }
    return keys;
}

} // namespace muster::site
