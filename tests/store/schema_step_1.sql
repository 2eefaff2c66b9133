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
