#include "site/services/mc_servers/mc_servers.h"

#include "crypto/hash.h"
#include "model/text.h"
#include "site/ledger/stored_settings.h"

namespace muster::site {
namespace {

/// A token is this, the credential's name, a dot and the secret.
constexpr std::string_view mcServerTokenPrefix = "mcs.";
constexpr std::size_t credentialOctets = 8;

struct StoredMcServers {
    static constexpr const char* settingName = "mc-servers";

    QList<McServer> servers;

    void fields(auto& field) { field("servers", servers); }
};

QString tokenHashNameOf(const QString& identity)
{
    return "mc-server/" + identity;
}

std::optional<McServer> mcServerWith(const SiteState& state, QString McServer::* field, const QString& value)
{
    const QList<McServer> servers = mcServersOf(state);
    const auto found = std::ranges::find(servers, value, field);
    return found != servers.end() ? std::optional(*found) : std::nullopt;
}

QList<McServer> mcServersBut(const SiteState& state, const QString& identity)
{
    QList<McServer> servers = mcServersOf(state);
    servers.removeIf([&identity](const McServer& server) { return server.identity == identity; });
    return servers;
}

api::McServerView mcServerView(const SiteState& state, const McServer& server)
{
    api::McServerView view{server.identity, server.since};
    for (const McServer::Formed& formed : server.formed) {
        if (const Regroup* regroup = temporaryGroupFormedBy(state, server, formed.id)) {
            view.temporaryGroups.append({regroup->id, regroup->name});
        }
    }
    return view;
}

} // namespace

QList<McServer> mcServersOf(const SiteState& state)
{
    return storedSettings<StoredMcServers>(state).value_or(StoredMcServers()).servers;
}

void putMcServer(Change& change, const McServer& server)
{
    QList<McServer> servers = mcServersBut(change.state(), server.identity) << server;
    std::ranges::sort(servers, std::less{}, &McServer::identity);
    storeSettings(change, StoredMcServers{servers});
}

const Regroup* temporaryGroupFormedBy(const SiteState& state, const McServer& server, const GroupId& id)
{
    const Regroup* regroup = state.liveRegroup(id);
    return regroup != nullptr && std::holds_alternative<TemporaryGroup>(regroup->kind) &&
                   regroup->createdBy == server.identity
               ? regroup
               : nullptr;
}

std::optional<McServer> mcServerBearing(const Ledger& ledger, const std::string& token)
{
    if (!token.starts_with(mcServerTokenPrefix)) {
        return std::nullopt;
    }
    const std::string credential = token.substr(mcServerTokenPrefix.size(), 2 * credentialOctets);
    std::optional<McServer> server =
        mcServerWith(ledger.state(), &McServer::credential, QString::fromStdString(credential));
    if (!server || !crypto::equalInConstantTime(crypto::sha256(asBytes(token)),
                                                ledger.storage().secret(tokenHashNameOf(server->identity)).reveal())) {
        fail(ErrorCode::Unauthenticated, "That is not the token of an MC server that the site has authorised.",
             "Ask the site's administrator for a new one.");
    }
    return server;
}

// Should a user have been given the identity since, its radios must not pass for the server.
std::optional<McServer> mcServerAsserted(const SiteState& state, const std::string& identity)
{
    const QString text = QString::fromStdString(identity);
    return text.isEmpty() || state.userWithAnyId(UserId::stored(text)) != nullptr
               ? std::nullopt
               : mcServerWith(state, &McServer::identity, text);
}

QList<api::McServerView> listMcServers(const Ledger& ledger, const api::McServerList& /*request*/)
{
    QList<api::McServerView> views;
    for (const McServer& server : mcServersOf(ledger.state())) {
        views.append(mcServerView(ledger.state(), server));
    }
    return views;
}

api::FileReport addMcServer(Change& change, const api::McServerAdd& request)
{
    const UserId id = UserId::parse(request.identity, change.domain());
    if (const User* user = change.state().userWithAnyId(id)) {
        fail(ErrorCode::AlreadyExists, QString("%1 is the ID of the user %2.").arg(id.text(), user->name),
             "Give the server's own public service identity.");
    }
    const std::optional<McServer> earlier = mcServerWith(change.state(), &McServer::identity, id.text());
    McServer server = earlier.value_or(McServer{id.text()});
    server.credential = QString::fromStdString(toHex(change.random().bytes(credentialOctets)));
    server.since = change.now();
    putMcServer(change, server);

    using Entropy = crypto::Secret<struct McServerTokenTag, 32>;
    const auto secret = crypto::SecretBytes::adopt(toHex(change.random().secret<Entropy>().reveal()));
    std::string text = std::string(mcServerTokenPrefix) + server.credential.toStdString() + '.';
    text += asText(secret.reveal());
    const auto token = crypto::SecretBytes::adopt(std::move(text));
    change.putSecret(tokenHashNameOf(server.identity), crypto::SecretBytes(crypto::sha256(token.reveal())));

    change.describe(server.identity,
                    QString("The MC server %1 may read every group's members, and form temporary groups. It gets no "
                            "keys.")
                        .arg(server.identity));
    if (earlier) {
        change.warn("Its earlier token is void, and its subscriptions end.");
    }
    api::FileReport report;
    report.files.emplace_back("mc-server.token", token.reveal());
    return report;
}

void removeMcServer(Change& change, const api::McServerRemove& request)
{
    const QString identity = normalisedMcId(request.identity, change.domain());
    const std::optional<McServer> server = mcServerWith(change.state(), &McServer::identity, identity);
    if (!server) {
        fail(ErrorCode::NotFound, QString("%1 is not an authorised MC server.").arg(identity),
             "Check the list of MC servers.");
    }
    for (const api::GroupRef& group : mcServerView(change.state(), *server).temporaryGroups) {
        change.warn(QString("Its temporary group %1 stays until a dispatcher ends it.").arg(group.name));
    }
    storeSettings(change, StoredMcServers{mcServersBut(change.state(), identity)});
    change.eraseSecret(tokenHashNameOf(identity));
    change.describe(identity, QString("The MC server %1 is cut off.").arg(identity));
}

} // namespace muster::site
