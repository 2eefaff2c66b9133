#include "store/migrations.h"

#include "model/text.h"

#include <array>

namespace muster::store {
namespace {

// Step n leads from version n to n + 1. A step that has been released never changes: add another. After step 5, a
// step may add tables and columns but change no value, since the records are sealed.
// Times are milliseconds since 1970, and lists are joined by spaces.
constexpr std::array steps{R"(
    CREATE TABLE counters (name TEXT PRIMARY KEY, value BIGINT NOT NULL);
    CREATE TABLE secrets (name TEXT PRIMARY KEY, sealed BYTEA NOT NULL);
    CREATE TABLE audit (
        number BIGINT PRIMARY KEY, time BIGINT NOT NULL, operator TEXT NOT NULL, action TEXT NOT NULL,
        target TEXT NOT NULL, detail TEXT NOT NULL, workstation TEXT NOT NULL, link BYTEA NOT NULL);
    CREATE TABLE audit_head (one INTEGER PRIMARY KEY, number BIGINT NOT NULL, link BYTEA NOT NULL, seal BYTEA NOT NULL);
    CREATE TABLE users (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, mcvideo_id TEXT, mcdata_id TEXT, may_regroup INTEGER NOT NULL,
        locked_out BIGINT);
    CREATE TABLE radios (
        number BIGINT PRIMARY KEY, user_id TEXT NOT NULL, client_id TEXT NOT NULL, enrolled BIGINT NOT NULL,
        is_void INTEGER NOT NULL, last_seen BIGINT, knows_seeds INTEGER NOT NULL, confirms INTEGER NOT NULL,
        answers_checks INTEGER NOT NULL);
    CREATE TABLE mc_groups (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, services TEXT NOT NULL, preconfigured INTEGER NOT NULL,
        affiliation TEXT NOT NULL, rekey_on_join INTEGER NOT NULL, rotation_seconds BIGINT NOT NULL,
        emergency_group INTEGER NOT NULL, format TEXT NOT NULL, split_keys INTEGER NOT NULL,
        segregated INTEGER NOT NULL);
    CREATE TABLE memberships (
        group_id TEXT NOT NULL, user_id TEXT NOT NULL, receive_only INTEGER NOT NULL, PRIMARY KEY (group_id, user_id));
    CREATE TABLE regroups (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, group_ids TEXT NOT NULL, user_ids TEXT NOT NULL,
        preconfigured_id TEXT, service TEXT NOT NULL, keying TEXT NOT NULL, created BIGINT NOT NULL,
        created_by TEXT NOT NULL, ended INTEGER NOT NULL, primary_domain TEXT NOT NULL);
    CREATE TABLE keys (
        number BIGINT PRIMARY KEY, owner_id TEXT NOT NULL, kind TEXT NOT NULL, key_id BIGINT NOT NULL,
        state TEXT NOT NULL, ordinal INTEGER NOT NULL, base BIGINT NOT NULL, check_value TEXT NOT NULL,
        created BIGINT NOT NULL, activates BIGINT NOT NULL, ended BIGINT, secret_erased INTEGER NOT NULL,
        expires BIGINT, edition INTEGER NOT NULL, check_round INTEGER NOT NULL, check_asked BIGINT, exposed TEXT);
    CREATE TABLE holdings (
        key_number BIGINT NOT NULL, radio_number BIGINT NOT NULL, state TEXT NOT NULL, reason TEXT NOT NULL,
        first_sent BIGINT NOT NULL, since BIGINT NOT NULL, tries INTEGER NOT NULL, edition INTEGER NOT NULL,
        check_round INTEGER NOT NULL, passed_check INTEGER NOT NULL, PRIMARY KEY (key_number, radio_number));
    CREATE TABLE exports (
        key_number BIGINT NOT NULL, user_id TEXT NOT NULL, time BIGINT NOT NULL, PRIMARY KEY (key_number, user_id));
    CREATE TABLE emergencies (
        group_id TEXT PRIMARY KEY, mode TEXT NOT NULL, since BIGINT NOT NULL, declared_by TEXT NOT NULL,
        cause TEXT NOT NULL);
    CREATE TABLE alerts (
        group_id TEXT NOT NULL, user_id TEXT NOT NULL, since BIGINT NOT NULL, PRIMARY KEY (group_id, user_id));
    CREATE TABLE policy (
        one INTEGER PRIMARY KEY, emergency TEXT NOT NULL, restored_from BIGINT, csk_seconds BIGINT NOT NULL,
        musik_seconds BIGINT NOT NULL, iwf TEXT NOT NULL, iwf_spk_id BIGINT NOT NULL);
    CREATE TABLE partners (
        domain TEXT PRIMARY KEY, gms TEXT NOT NULL, card TEXT NOT NULL, fingerprint TEXT NOT NULL,
        since BIGINT NOT NULL, spk_id BIGINT NOT NULL, spk_since BIGINT NOT NULL, other_spk_id BIGINT NOT NULL,
        renewing INTEGER NOT NULL, shared_ids TEXT NOT NULL);
    CREATE TABLE partner_groups (
        id TEXT PRIMARY KEY, partner TEXT NOT NULL, name TEXT NOT NULL, member_count INTEGER NOT NULL);
    CREATE TABLE relays (
        regroup_id TEXT NOT NULL, group_id TEXT NOT NULL, partner TEXT NOT NULL, name TEXT NOT NULL,
        first_key BIGINT NOT NULL, state TEXT NOT NULL, reason TEXT NOT NULL, since BIGINT NOT NULL,
        given_keys TEXT NOT NULL, withdrawn_keys TEXT NOT NULL, editions INTEGER NOT NULL,
        PRIMARY KEY (regroup_id, group_id));
    CREATE TABLE bearers (
        tmgi TEXT PRIMARY KEY, name TEXT NOT NULL, areas TEXT NOT NULL, address TEXT NOT NULL, port INTEGER NOT NULL,
        carries_key INTEGER NOT NULL);
    CREATE TABLE interworking_records (
        user_id TEXT NOT NULL, secondary_id TEXT NOT NULL, primary_id TEXT NOT NULL, radio_number BIGINT NOT NULL,
        state TEXT NOT NULL, since BIGINT NOT NULL, PRIMARY KEY (user_id, secondary_id));
    CREATE TABLE plans (
        name TEXT PRIMARY KEY, group_ids TEXT NOT NULL, user_ids TEXT NOT NULL, preconfigured_id TEXT,
        keying TEXT NOT NULL);
    CREATE TABLE lock_outs (
        user_id TEXT NOT NULL, ordinal INTEGER NOT NULL, name TEXT NOT NULL, time BIGINT NOT NULL,
        made_by TEXT NOT NULL, radios INTEGER NOT NULL, reinstated BIGINT, reinstated_by TEXT NOT NULL,
        PRIMARY KEY (user_id, ordinal));
    CREATE TABLE lost_keys (
        number BIGINT NOT NULL, user_id TEXT NOT NULL, ordinal INTEGER NOT NULL, owner_id TEXT NOT NULL,
        owner_name TEXT NOT NULL, kind TEXT NOT NULL, key_id BIGINT NOT NULL, state TEXT NOT NULL, how TEXT,
        replacement BIGINT NOT NULL, replacement_id BIGINT NOT NULL, replaced BIGINT, member_count INTEGER NOT NULL,
        awaited_ids TEXT NOT NULL, PRIMARY KEY (number, user_id, ordinal));
    CREATE TABLE operators (
        name TEXT PRIMARY KEY, role TEXT NOT NULL, disabled INTEGER NOT NULL, created BIGINT NOT NULL,
        password_edition INTEGER NOT NULL);
    CREATE TABLE audit_subjects (subject TEXT NOT NULL, number BIGINT NOT NULL, PRIMARY KEY (subject, number))
)",
                           R"(
CREATE TABLE sign_ins (
    token_hash TEXT PRIMARY KEY, name TEXT NOT NULL, password_edition INTEGER NOT NULL,
    workstation_name TEXT NOT NULL, workstation_address TEXT NOT NULL, last_used BIGINT NOT NULL);
CREATE TABLE receipts (id TEXT PRIMARY KEY, time BIGINT NOT NULL, answer TEXT NOT NULL);
CREATE INDEX receipts_by_time ON receipts (time);
CREATE TABLE nodes (
    url TEXT PRIMARY KEY, sip_host TEXT NOT NULL, sip_port INTEGER NOT NULL, run INTEGER NOT NULL,
    since BIGINT NOT NULL, has_iwf INTEGER NOT NULL);
CREATE TABLE stays (
    radio_number BIGINT PRIMARY KEY, run INTEGER NOT NULL, group_ids TEXT NOT NULL, mcptt_csk BIGINT,
    mcvideo_csk BIGINT, mcdata_csk BIGINT);
CREATE TABLE partner_contacts (domain TEXT PRIMARY KEY, trouble TEXT NOT NULL, since BIGINT NOT NULL);
CREATE TABLE feed (number BIGINT PRIMARY KEY, tag BIGINT NOT NULL, time BIGINT NOT NULL, edits BYTEA NOT NULL);
CREATE INDEX feed_by_time ON feed (time);
CREATE TABLE site_file (one INTEGER PRIMARY KEY, content BYTEA NOT NULL)
)",
                           R"(
CREATE TABLE settings (name TEXT PRIMARY KEY, json TEXT NOT NULL);
ALTER TABLE users ADD COLUMN dialect TEXT NOT NULL DEFAULT 'standard';
ALTER TABLE partners ADD COLUMN dialect TEXT NOT NULL DEFAULT 'standard';
ALTER TABLE radios ADD COLUMN is_outside INTEGER NOT NULL DEFAULT 0;
ALTER TABLE radios ADD COLUMN awaits_approval INTEGER NOT NULL DEFAULT 0;
ALTER TABLE regroups ADD COLUMN upstream TEXT NOT NULL DEFAULT ''
)",
                           R"(
ALTER TABLE radios ADD COLUMN credential TEXT NOT NULL DEFAULT 'enrolment';
ALTER TABLE radios ADD COLUMN used_since BIGINT;
ALTER TABLE radios ADD COLUMN signed_off INTEGER NOT NULL DEFAULT 0;
UPDATE radios SET credential = 'outside-issuer', used_since = enrolled WHERE is_outside = 1;
ALTER TABLE radios DROP COLUMN is_outside;
ALTER TABLE mc_groups ADD COLUMN invite_members INTEGER NOT NULL DEFAULT 1;
ALTER TABLE mc_groups ADD COLUMN call_seconds BIGINT NOT NULL DEFAULT 3600;
ALTER TABLE mc_groups ADD COLUMN hang_seconds BIGINT NOT NULL DEFAULT 30;
ALTER TABLE mc_groups ADD COLUMN priority INTEGER NOT NULL DEFAULT 0;
ALTER TABLE memberships ADD COLUMN priority INTEGER NOT NULL DEFAULT 0;
ALTER TABLE users ADD COLUMN has_password INTEGER NOT NULL DEFAULT 0;
ALTER TABLE users ADD COLUMN has_transport_keys INTEGER NOT NULL DEFAULT 0;
CREATE TABLE user_sign_ins (
    id TEXT PRIMARY KEY, user_id TEXT NOT NULL, oauth_client TEXT NOT NULL, scopes TEXT NOT NULL,
    redirect_uri TEXT NOT NULL, code_challenge TEXT NOT NULL, nonce TEXT NOT NULL, since BIGINT NOT NULL,
    secret_hash TEXT NOT NULL, expires BIGINT NOT NULL, is_redeemed INTEGER NOT NULL, is_ended INTEGER NOT NULL,
    client_id TEXT NOT NULL);
ALTER TABLE keys ADD COLUMN dated BIGINT;
ALTER TABLE keys ADD COLUMN retired INTEGER NOT NULL DEFAULT 0;
UPDATE holdings SET state = 'unproven'
    WHERE state = 'withdrawn' AND radio_number IN (SELECT number FROM radios WHERE confirms = 0);
UPDATE holdings SET reason = '{"code":"check_failed"}' WHERE reason = 'could not decrypt the radio check';
ALTER TABLE lost_keys DROP COLUMN replacement;
ALTER TABLE lost_keys DROP COLUMN awaited_ids;
ALTER TABLE users ADD COLUMN had_lost_handset INTEGER NOT NULL DEFAULT 0;
ALTER TABLE stays ADD COLUMN affiliation_ids TEXT NOT NULL DEFAULT '';
CREATE TABLE start_ups (
    user_id TEXT NOT NULL, client_id TEXT NOT NULL, reached TEXT, time BIGINT NOT NULL, refused_at TEXT,
    refusal_time BIGINT NOT NULL, cause TEXT NOT NULL, remedy TEXT NOT NULL, dialect TEXT,
    PRIMARY KEY (user_id, client_id))
)",
                           R"(
CREATE TABLE custody (number BIGINT PRIMARY KEY, time BIGINT NOT NULL, link BYTEA NOT NULL);
CREATE INDEX custody_by_time ON custody (time, number);
CREATE TABLE custody_parts (
    number BIGINT NOT NULL, subject BYTEA NOT NULL, base BIGINT NOT NULL, room BIGINT NOT NULL, content BYTEA NOT NULL,
    PRIMARY KEY (subject, number));
CREATE INDEX custody_parts_by_number ON custody_parts (number);
ALTER TABLE audit_head ADD COLUMN custody_number BIGINT NOT NULL DEFAULT 0;
ALTER TABLE audit_head ADD COLUMN custody_link BYTEA;
ALTER TABLE radios ADD COLUMN is_unused INTEGER NOT NULL DEFAULT 0;
ALTER TABLE radios ADD COLUMN is_bound INTEGER NOT NULL DEFAULT 0;
ALTER TABLE partners ADD COLUMN known_at TEXT NOT NULL DEFAULT '';
ALTER TABLE policy ADD COLUMN hold_cause TEXT NOT NULL DEFAULT '';
ALTER TABLE policy ADD COLUMN epoch BIGINT NOT NULL DEFAULT 0;
ALTER TABLE policy ADD COLUMN last_backup BIGINT;
ALTER TABLE policy ADD COLUMN keys_edition INTEGER NOT NULL DEFAULT 0;
ALTER TABLE policy ADD COLUMN last_spent_key BIGINT NOT NULL DEFAULT 0;
ALTER TABLE radios ADD COLUMN was_used_unbound INTEGER NOT NULL DEFAULT 0;
CREATE TABLE alarms (
    user_id TEXT NOT NULL, kind TEXT NOT NULL, since BIGINT NOT NULL, source TEXT NOT NULL, tag BIGINT,
    PRIMARY KEY (user_id, kind));
ALTER TABLE nodes ADD COLUMN box_key TEXT NOT NULL DEFAULT '';
CREATE TABLE seal (one INTEGER PRIMARY KEY, sealed BYTEA NOT NULL);
ALTER TABLE users ADD COLUMN tag BIGINT;
ALTER TABLE radios ADD COLUMN tag BIGINT;
ALTER TABLE mc_groups ADD COLUMN tag BIGINT;
ALTER TABLE memberships ADD COLUMN tag BIGINT;
ALTER TABLE regroups ADD COLUMN tag BIGINT;
ALTER TABLE keys ADD COLUMN tag BIGINT;
ALTER TABLE holdings ADD COLUMN tag BIGINT;
ALTER TABLE exports ADD COLUMN tag BIGINT;
ALTER TABLE emergencies ADD COLUMN tag BIGINT;
ALTER TABLE alerts ADD COLUMN tag BIGINT;
ALTER TABLE plans ADD COLUMN tag BIGINT;
ALTER TABLE lock_outs ADD COLUMN tag BIGINT;
ALTER TABLE lost_keys ADD COLUMN tag BIGINT;
ALTER TABLE operators ADD COLUMN tag BIGINT;
ALTER TABLE partners ADD COLUMN tag BIGINT;
ALTER TABLE partner_groups ADD COLUMN tag BIGINT;
ALTER TABLE relays ADD COLUMN tag BIGINT;
ALTER TABLE bearers ADD COLUMN tag BIGINT;
ALTER TABLE interworking_records ADD COLUMN tag BIGINT;
ALTER TABLE policy ADD COLUMN tag BIGINT;
ALTER TABLE nodes ADD COLUMN tag BIGINT;
ALTER TABLE stays ADD COLUMN tag BIGINT;
ALTER TABLE partner_contacts ADD COLUMN tag BIGINT;
ALTER TABLE sign_ins ADD COLUMN tag BIGINT;
ALTER TABLE settings ADD COLUMN tag BIGINT;
ALTER TABLE start_ups ADD COLUMN tag BIGINT;
ALTER TABLE user_sign_ins ADD COLUMN tag BIGINT
)"};

void takeSteps(Database& database, Database::Mode mode, const std::function<void()>& permit)
{
    database.run("CREATE TABLE IF NOT EXISTS migrations (version INTEGER PRIMARY KEY)");
    const qsizetype version = database.value("SELECT MAX(version) FROM migrations").toInt();
    if (version == 0 && mode == Database::Mode::Open) {
        fail(ErrorCode::Storage, "The site's database is empty.",
             database.sharing() != nullptr ? "Check its URL, or restore a backup."
                                           : "Put back a copy of the site's folder.");
    }
    if (mode == Database::Mode::Create && database.tables().size() > 1) {
        fail(ErrorCode::AlreadyExists,
             version > 0 ? "That database holds a site already." : "That database is not empty.",
             "Make an empty one for this site. To add a node to a site, use `musterctl site join`.");
    }
    if (version > std::ssize(steps)) {
        fail(ErrorCode::NewerFormat,
             QString("The site's database has version %1, and this Muster knows only up to %2.")
                 .arg(version)
                 .arg(steps.size()),
             "Open it with the newer Muster that wrote it.");
    }
    for (qsizetype step = version; step < std::ssize(steps); ++step) {
        permit();
        for (const QString& statement : QString(steps[step]).split(u';')) {
            database.run(statement.trimmed());
        }
        database.run("INSERT INTO migrations (version) VALUES (?)", {step + 1});
    }
    // Emptying the replication log makes a node of an earlier version read the site anew, and so find that it is too
    // new.
    if (version < std::ssize(steps)) {
        database.run("DELETE FROM feed");
    }
}

} // namespace

void migrate(Database& database, const std::function<void()>& permit)
{
    database.transact([&] { takeSteps(database, Database::Mode::Open, permit); });
}

void createSchema(Database& database, const std::function<void()>& fill)
{
    database.transact([&] {
        takeSteps(database, Database::Mode::Create, [] {});
        fill();
    });
}

} // namespace muster::store
