#include "site/services/mc_servers/mc_servers.h"

#include "crypto/hash.h"
#include "documents/common/service_names.h"
#include "documents/xcap/gmop.h"
#include "model/membership.h"
#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/ledger/stored_settings.h"
#include "site/rules/regroups/regroups.h"
#include "site/services/https/xcap_documents.h"
#include "transport/url.h"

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

constexpr std::string_view ownersTree = "/xcap-root/org.openmobilealliance.groups/users/";
constexpr qsizetype longestDocumentName = 500;

bool hasGroupDocument(const SiteState& state, const GroupId& id)
{
    const Regroup* regroup = state.liveRegroup(id);
    return state.group(id) != nullptr || (regroup != nullptr && regroup->isTemporaryGroup());
}

/// The owner and the document's name; empty if the path is not in an owner's tree.
QString ownersDocumentAt(const std::string& path)
{
    if (!path.starts_with(ownersTree)) {
        return {};
    }
    const QString document = QString::fromStdString(transport::percentDecode(path.substr(ownersTree.size())));
    if (document.count(u'/') != 1 || document.startsWith(u'/') || document.endsWith(u'/') ||
        document.size() > longestDocumentName) {
        fail(ErrorCode::NotFound, "A document in an owner's tree is named by the owner and one name.");
    }
    return document;
}

GroupId groupFormedAt(const SiteState& state, const McServer& server, const QString& document)
{
    const auto found = std::ranges::find(server.formed, document, &McServer::Formed::document);
    return found != server.formed.end() && temporaryGroupFormedBy(state, server, found->id) != nullptr ? found->id
                                                                                                       : GroupId();
}

Regroup temporaryGroupAskedFor(const SiteState& state, const documents::GroupDocument& asked)
{
    Regroup regroup{.id = asked.id, .name = asked.name, .kind = TemporaryGroup()};
    for (const GroupId& group : *asked.constituents) {
        if (state.group(group) == nullptr) {
            fail(ErrorCode::Forbidden, QString("%1 is not one of this site's groups.").arg(group.text()));
        }
        if (const Regroup* other = state.regroupHolding(group)) {
            fail(ErrorCode::Forbidden, QString("%1 is already regrouped in %2.").arg(group.text(), other->id.text()));
        }
        if (!regroup.groups.contains(group)) {
            regroup.groups.append(group);
        }
    }
    return regroup;
}

transport::HttpResponse formTemporaryGroup(Ledger& ledger, McServer server, const QString& document,
                                           const std::string& body)
{
    const SiteState& state = ledger.state();
    const documents::GroupDocument asked = documents::readTemporaryGroupCreation(body);
    if (!groupFormedAt(state, server, document).isNull()) {
        fail(ErrorCode::AlreadyExists, "There is a document at that path already.", "Choose another name.");
    }
    // The ID of an ended temporary group is not free while radios still have keys under it.
    if (asked.id.host() != ledger.identities().domain || !isFreeId(ledger, asked.id.text()) ||
        state.regroup(asked.id) != nullptr) {
        const GroupId other =
            groupIdFor(ledger, "temporary " + QString::fromStdString(toHex(ledger.random().bytes(3))));
        return {409, {{"Content-Type", "application/xcap-error+xml"}}, documents::writeUniquenessFailure(other)};
    }
    Change change(ledger, server.identity);
    server.formed.removeIf(
        [&](const McServer::Formed& formed) { return temporaryGroupFormedBy(state, server, formed.id) == nullptr; });
    server.formed.append({document, startRegroup(change, temporaryGroupAskedFor(state, asked)).id});
    putMcServer(change, server);
    change.commit(api::RegroupCreate::route.name);
    return {200,
            {{"Content-Type", std::string(documents::media::gmop)}},
            documents::writeTemporaryGroupCreated(tagOfDocument(*wholeGroupDocument(state, asked.id)))};
}

transport::HttpResponse tearDownTemporaryGroup(Ledger& ledger, const McServer& server, const GroupId& id)
{
    const Regroup* regroup = temporaryGroupFormedBy(ledger.state(), server, id);
    if (regroup == nullptr) {
        fail(ErrorCode::Forbidden, "An MC server may delete only the temporary groups that it has formed.");
    }
    Change change(ledger, server.identity);
    stopRegroup(change, *regroup);
    change.commit(api::RegroupEnd::route.name);
    return {};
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

std::optional<std::string> wholeGroupDocument(const SiteState& state, const GroupId& id)
{
    if (!hasGroupDocument(state, id)) {
        return std::nullopt;
    }
    documents::GroupDocument document = groupDocumentOf(state, id);
    QList<UserId> members = membersOfEither(state, id).values();
    std::ranges::sort(members, std::less{});
    for (const UserId& member : std::as_const(members)) {
        if (const User& user = *state.user(member); !user.lockedOut) {
            document.members.push_back(memberEntryOf(state, id, user));
        }
    }
    return documents::writeGroupDocument(document);
}

GroupId groupReadableAt(const SiteState& state, const std::string& path)
{
    const documents::XcapPath read = documents::readXcapPath(path);
    if (read.kind != documents::XcapPath::Kind::GroupDocument) {
        fail(ErrorCode::Forbidden, "An MC server may have group documents, but no keys or profiles.");
    }
    if (!hasGroupDocument(state, read.group)) {
        fail(ErrorCode::NotFound, QString("There is no document of %1.").arg(read.group.text()));
    }
    return read.group;
}

transport::HttpResponse serveMcServer(Ledger& ledger, const McServer& server, const transport::HttpRequest& request)
{
    const SiteState& state = ledger.state();
    if (!request.path().starts_with(documents::xcapRootPath)) {
        fail(ErrorCode::Forbidden, "An MC server's token is good for group documents only.");
    }
    const QString document = ownersDocumentAt(request.path());
    const bool isPost = request.method == "POST";
    if (isPost && transport::leadingToken(request.headers.value("Content-Type")) !=
                      transport::leadingToken(documents::media::gmop)) {
        return {415};
    }
    if (isPost && !document.isEmpty() && !documents::asksForGroupWithoutMembers(request.body)) {
        return formTemporaryGroup(ledger, server, document, request.body);
    }
    const GroupId id =
        document.isEmpty() ? groupReadableAt(state, request.target) : groupFormedAt(state, server, document);
    if (id.isNull()) {
        fail(ErrorCode::NotFound, "This MC server has no temporary group at that path.");
    }
    if (request.method == "DELETE") {
        return tearDownTemporaryGroup(ledger, server, id);
    }
    if (!readsDocument(request)) {
        return refusalToWrite(documents::XcapPath::groupDocument(id));
    }
    const std::string whole = *wholeGroupDocument(state, id);
    return documentResponse(request, documents::media::groupDocument,
                            isPost ? documents::writeGroupDocument(groupDocumentOf(state, id)) : whole,
                            tagOfDocument(whole));
}

} // namespace muster::site
