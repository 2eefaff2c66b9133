#include "api/https/http_codec.h"
#include "api/requests/operator_requests.h"
#include "api/requests/settings_requests.h"
#include "base/attempt.h"
#include "crypto/pkcs11_token.h"
#include "site/ledger/stored_settings.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/operators/requests/settings.h"
#include "site/rules/users/password_strength.h"
#include "store/unlocking.h"

// The requests about what opens the site key. Each takes the passphrase, and does its slow part on the pool.
namespace muster::site {
namespace {

struct KnownToken {
    QString label;
    /// In hex.
    QString publicKey;

    void fields(auto& field)
    {
        field("label", label);
        field("public_key", publicKey);
    }
};

/// They are a record, and so authenticated, since each is given every later site key.
struct KnownTokens {
    static constexpr const char* settingName = "tokens";

    QList<KnownToken> tokens;

    void fields(auto& field) { field("tokens", tokens); }
};

QList<KnownToken> tokensOf(const SiteState& state)
{
    return storedSettings<KnownTokens>(state).value_or(KnownTokens()).tokens;
}

void addBox(store::WrappedSiteKey& wrapped, const store::SiteKey& key, const QString& publicKey)
{
    wrapped.boxes.push_back(key.boxFor(fromHex(publicKey.toStdString()), wrapped));
}

QList<Node> otherRunningNodes(const Ledger& ledger)
{
    QList<Node> nodes;
    for (const auto& [url, node] : ledger.state().nodes()) {
        if (node.isRunning() && !node.boxKey.isEmpty() && node.run != ledger.replication().run()) {
            nodes.append(node);
        }
    }
    return nodes;
}

crypto::SecretBytes secretIn(const std::vector<api::PrivateFile>& files, const char* name)
{
    const api::PrivateFile* file = api::fileNamed(files, name);
    if (file == nullptr || file->reveal().empty()) {
        fail(ErrorCode::InvalidValue, QString("The request lacks the file %1, or it is empty.").arg(quoted(name)));
    }
    return crypto::SecretBytes(file->reveal());
}

/// Checks the passphrase and runs `prepare` on the pool, and then `make` in a change, which that commits itself.
template <typename Request, typename Prepare, typename Make>
void answerWithPassphrase(const Invocation& in, const crypto::SecretBytes& passphrase, const Prepare& prepare,
                          const Make& make)
{
    const auto work = [paths = in.site.ledger.storage().paths(), passphrase, prepare] {
        const store::SiteKey key = store::unlockSite(paths, passphrase).key;
        return std::pair(key, prepare(key));
    };
    const auto finish = [site = in.site, caller = in.caller, preview = in.call.preview, make](const auto& prepared) {
        const WriteLock writeLock(site.ledger);
        site.access.requireRight(caller, Request::route);
        if (!prepared.first.descendsFrom(site.ledger.storage().siteKey())) {
            fail(ErrorCode::Conflict, "Somebody else has just changed the passphrase.", "Ask them for the new one.");
        }
        Change change(site.ledger, caller.author());
        make(change, prepared.second);
        return api::Answer{api::toJson(api::Report{
            .summary = change.summary(), .dryRun = preview, .changed = true, .warnings = change.warnings()})};
    };
    in.site.workers.run(work, [finish, done = in.done](const auto& prepared) {
        done(attempt([&] { return finish(prepared.value()); }));
    });
}

void describeNewPassphrase(Change& change)
{
    QStringList holders;
    std::ranges::transform(otherRunningNodes(change.ledger()), std::back_inserter(holders),
                           [](const Node& node) { return "the node " + node.url; });
    std::ranges::transform(tokensOf(change.state()), std::back_inserter(holders),
                           [](const KnownToken& token) { return "the token " + quoted(token.label); });
    change.describe(change.domain(),
                    "The site has a new passphrase and a new site key." +
                        (holders.isEmpty()
                             ? QString()
                             : QString(" The key also goes to %1.").arg(listed(holders, holders.size()))));
    change.warn("Backups and copies of the site's folder that were made before still open with the old one.");
    change.warn("If musterd reads the passphrase from a file, put the new one there before its next start.");
    if (change.ledger().replication().sharing() != nullptr) {
        change.warn("Do the same on every other node.");
    }
}

// The database takes the new key, and its wrapping, in one transaction. After a kill between that and `site.json`, the
// new passphrase opens the database's copy.
void answerPassphrase(const Invocation& in, const api::SitePassphrase& request)
{
    const crypto::SecretBytes from = secretIn(request.files, "old");
    const crypto::SecretBytes to = secretIn(request.files, "new");
    requireHardToGuess(to.reveal(), ChosenSecret::Passphrase, {in.site.ledger.identities().domain, in.caller.name});
    const auto prepare = [from, to, &random = in.site.ledger.random()](const store::SiteKey& key) {
        if (from == to) {
            fail(ErrorCode::InvalidValue, "The new passphrase is the same as the old one.", "Choose another.");
        }
        const store::SiteKey next = key.successor(random);
        return store::UnlockedKey{next, next.wrap(to, crypto::usualScryptCosts, random)};
    };
    const auto make = [&ledger = in.site.ledger, preview = in.call.preview](Change& change,
                                                                            const store::UnlockedKey& next) {
        describeNewPassphrase(change);
        if (preview) {
            return;
        }
        store::SiteFile settings = ledger.storage().settings();
        settings.key = next.wrapped;
        for (const KnownToken& token : tokensOf(change.state())) {
            addBox(settings.key, next.key, token.publicKey);
        }
        for (const Node& node : otherRunningNodes(ledger)) {
            addBox(settings.key, next.key, node.boxKey);
        }
        // This process needs one too, if it cannot tell whether its commit was made.
        if (const crypto::BoxKey* own = ledger.storage().boxKey()) {
            settings.key.boxes.push_back(next.key.boxFor(own->publicKey(), settings.key));
        }
        change.shareSettings(settings);
        change.replaceSiteKey(next.key);
        change.commit(api::SitePassphrase::route.name);
        ledger.storage().noteUnlocked(settings.key);
    };
    answerWithPassphrase<api::SitePassphrase>(in, from, prepare, make);
}

/// Makes the key pair if need be, and tries it.
KnownToken tryToken(const crypto::SecretBytes& uri, const store::SiteKey& key)
{
    const auto token = crypto::TokenKey::open(std::string(asText(uri.reveal())), crypto::TokenKey::IfMissing::Generate);
    const Bytes publicKey = token.key->publicKey();
    crypto::openBox(*token.key, key.boxFor(publicKey, {}));
    return {QString::fromStdString(token.tokenLabel), QString::fromStdString(toHex(publicKey))};
}

void answerToken(const Invocation& in, const api::SiteToken& request)
{
    // A URI can name a module, which this process would then run.
    if (!in.caller.signIn.isEmpty() || in.call.preview) {
        fail(ErrorCode::Unsupported, "A token is set on the site's own machine, by its passphrase, and has no preview.",
             "Open the site's folder there, or use `musterctl --site`.");
    }
    const crypto::SecretBytes uri = request.remove ? crypto::SecretBytes() : secretIn(request.files, "uri");
    const auto prepare = [uri](const store::SiteKey& key) {
        return uri.empty() ? std::nullopt : std::optional(tryToken(uri, key));
    };
    const auto make = [&ledger = in.site.ledger, uri](Change& change, const std::optional<KnownToken>& added) {
        QList<KnownToken> tokens = tokensOf(change.state());
        tokens.removeIf([&added](const KnownToken& token) { return !added || token.publicKey == added->publicKey; });
        if (added) {
            tokens.append(*added);
            change.describe(change.domain(), QString("The token %1 unlocks the site too.").arg(quoted(added->label)));
            change.warn("Keep the passphrase safe all the same: backups and the console need it.");
        } else {
            change.describe(change.domain(), "No token unlocks the site.");
            change.warn("With a copy of site.json a token still opens the present key, so change the passphrase now.");
        }
        storeSettings(change, KnownTokens{tokens});
        store::SiteFile settings = ledger.storage().settings();
        settings.tokenUri = QString::fromUtf8(QByteArrayView(uri.reveal()));
        settings.key.boxes.clear();
        for (const KnownToken& token : std::as_const(tokens)) {
            addBox(settings.key, ledger.storage().siteKey(), token.publicKey);
        }
        commitWithSettings(change, ledger, settings, api::SiteToken::route.name);
    };
    answerWithPassphrase<api::SiteToken>(in, secretIn(request.files, "passphrase"), prepare, make);
}

} // namespace

std::vector<RequestRow> siteKeyRequests()
{
    return {row(answerPassphrase), row(answerToken)};
}

} // namespace muster::site
