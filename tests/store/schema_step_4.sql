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
