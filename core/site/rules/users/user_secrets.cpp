#include "site/rules/users/user_secrets.h"

#include "documents/common/dialects.h"
#include "documents/json/json_parts.h"
#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"
#include "site/rules/users/redirect_addresses.h"
#include "site/rules/users/user_sign_ins.h"

namespace muster::site {
namespace {

User userWhoMayHaveSecrets(const Change& change, const QString& text)
{
    const User& user = findUser(change.ledger(), text);
    if (user.lockedOut) {
        fail(ErrorCode::Forbidden, QString("%1 is locked out.").arg(user.name), "Reinstate the user first.");
    }
    return user;
}

// An earlier secret is erased first, because only an erasure scrubs the database's journal.
void eraseUserSecret(Change& change, bool& isThere, const QString& name)
{
    if (std::exchange(isThere, false)) {
        change.eraseSecret(name);
    }
}

crypto::SecretBytes transportKeyFile(const User& user, const documents::TransportKeys& keys)
{
    documents::SecretJson json;
    json.setText("user", user.id.utf8()).setObject("trk", documents::keyJson(keys.trkId, keys.trk.reveal()));
    if (keys.ink) {
        json.setObject("ink", documents::keyJson(keys.inkId, keys.ink->reveal()));
    }
    return json.write();
}

documents::TransportKeys transportKeysInFile(const Change& change, const User& user, ByteView file)
{
    const auto json = documents::SecretJson::parse(file, "The file of transport keys");
    const QString named = QString::fromStdString(json.textOr("user", user.id.utf8()));
    if (UserId::parse(named, change.domain()) != user.id) {
        fail(ErrorCode::Conflict, QString("The file is for %1, and not for %2.").arg(quoted(named), user.id.text()),
             "Check the user and the file.");
    }
    return documents::transportKeysFrom(json);
}

void putTransportKeys(Change& change, User user, const documents::TransportKeys& keys)
{
    if (user.hasTransportKeys) {
        change.warn("The earlier transport keys stop working.");
    }
    change.warn(
        documents::rulesOf(user.dialect).usesTransportKeys
            ? QString("The KMS now refuses the handsets of %1 unless they sign with these keys. Enrolled radios "
                      "keep their own.")
                  .arg(user.name)
            : QString("In the %1 dialect the KMS still answers a request that is not signed.")
                  .arg(nameOf(user.dialect)));
    eraseUserSecret(change, user.hasTransportKeys, secrets::transportKeysOf(user.id));
    change.putSecret(secrets::transportKeysOf(user.id), transportKeyFile(user, keys));
    user.hasTransportKeys = true;
    change.put(std::move(user));
}

} // namespace

std::optional<PasswordHash> passwordOf(const Ledger& ledger, const User& user)
{
    if (!user.hasPassword) {
        return std::nullopt;
    }
    return PasswordHash(ledger.storage().secret(secrets::passwordOf(user.id)));
}

void setUserPassword(Change& change, const QString& userText, const PasswordHash& password)
{
    User user = userWhoMayHaveSecrets(change, userText);
    eraseUserSecret(change, user.hasPassword, secrets::passwordOf(user.id));
    change.putSecret(secrets::passwordOf(user.id), password.stored());
    user.hasPassword = true;
    change.put(user);
    change.describe(user.name, QString("%1 has a new password, and signs in as %2.").arg(user.name, user.id.text()));
    if (endSignInsOf(change, user.id) > 0) {
        change.warn(QString("This signs %1 out on every handset. They keep the keys that they have, so for a lost one "
                            "lock the user out.")
                        .arg(user.name));
    }
    if (listRedirects(change.ledger(), {}).addresses.isEmpty()) {
        change.warn("No handset can sign in until an administrator has registered its redirect address.");
    }
}

std::optional<documents::TransportKeys> transportKeysOf(const Ledger& ledger, const User& user)
{
    if (!user.hasTransportKeys) {
        return std::nullopt;
    }
    return documents::transportKeysFrom(documents::SecretJson::parse(
        ledger.storage().secret(secrets::transportKeysOf(user.id)).reveal(), "A user's stored transport keys"));
}

api::FileReport exportTransportKeys(Change& change, const api::TransportKeysExport& request)
{
    const User user = userWhoMayHaveSecrets(change, request.user);
    std::optional<documents::TransportKeys> keys = transportKeysOf(change.ledger(), user);
    const bool areNew = !keys || request.renew;
    if (areNew) {
        keys = documents::TransportKeys::generate(change.random());
        putTransportKeys(change, user, *keys);
    }
    change.describe(user.name, QString(areNew ? "%1 has a new TrK and InK, which are given out in a file."
                                              : "The transport keys of %1 are given out in a file.")
                                   .arg(user.name));
    change.addSubject(user.id.text());
    const QString stem = user.id.userPart();
    api::FileReport report;
    report.files.emplace_back((stem.startsWith(u'.') ? u'_' + stem : stem) + ".transport-keys",
                              transportKeyFile(user, *keys).reveal());
    return report;
}

void loadTransportKeys(Change& change, const api::TransportKeysLoad& request)
{
    const User user = userWhoMayHaveSecrets(change, request.user);
    if (request.files.size() != 1) {
        fail(ErrorCode::WrongCall, "Loading transport keys takes one file.");
    }
    const documents::TransportKeys keys = transportKeysInFile(change, user, request.files.front().reveal());
    if (keys == transportKeysOf(change.ledger(), user)) {
        change.describe(user.name, QString("%1 has these transport keys already.").arg(user.name));
        return;
    }
    putTransportKeys(change, user, keys);
    change.describe(user.name, QString("%1 has the TrK %2%3.")
                                   .arg(user.name, keyIdText(keys.trkId.value()),
                                        keys.ink ? " and the InK " + keyIdText(keys.inkId.value()) : QString()));
}

void removeTransportKeys(Change& change, const api::TransportKeysRemove& request)
{
    User user = findUser(change.ledger(), request.user);
    if (!user.hasTransportKeys) {
        fail(ErrorCode::NotFound, QString("%1 has no transport keys.").arg(user.name), "Check the name.");
    }
    eraseUserSecret(change, user.hasTransportKeys, secrets::transportKeysOf(user.id));
    change.put(user);
    change.describe(user.name, QString("The transport keys of %1 are erased.").arg(user.name));
    change.warn("Its handsets now get their identity keys on a token alone, protected only by TLS, and no InterKMRec.");
}

void voidSecretsOf(Change& change, const UserId& id)
{
    endSignInsOf(change, id);
    if (User user = *change.state().user(id); user.hasPassword || user.hasTransportKeys) {
        eraseUserSecret(change, user.hasPassword, secrets::passwordOf(id));
        eraseUserSecret(change, user.hasTransportKeys, secrets::transportKeysOf(id));
        change.put(std::move(user));
    }
}

} // namespace muster::site
