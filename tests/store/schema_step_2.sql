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
