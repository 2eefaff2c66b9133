#include "site/services/sip/radio_sessions.h"

#include "client/feature_tags.h"
#include "client/node_list.h"
#include "model/membership.h"
#include "model/radio_use.h"
#include "site/ledger/log.h"
#include "site/rules/keys/holdings.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/users/alarms.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/start_ups.h"
#include "site/services/sip/subscribing.h"

namespace muster::site {
namespace {

constexpr qsizetype mostUnauthorisedSessions = 20;
constexpr std::chrono::minutes timeToAskForKeys{1};
constexpr std::chrono::seconds betweenArrivalLooks{1};
constexpr std::chrono::seconds timeToShowLife{3};

bool isTokenWithdrawn(const SiteState& state, const RadioSession& session)
{
    const User* user = state.user(session.user);
    const Radio* enrolled = state.radio(session.token.radio);
    const UserSignIn* signIn = state.userSignIn(session.token.signIn);
    return user == nullptr || user->lockedOut ||
           (enrolled != nullptr && (enrolled->isVoid || (enrolled->isBound && !session.token.isBound))) ||
           (!session.token.signIn.isEmpty() && (signIn == nullptr || signIn->isEnded));
}

// Through the SIP core, a request for the older of two sessions may reach the device of the newer, which has restarted.
bool canBeToldApart(const CoreRoute& older, const CoreRoute* newer)
{
    return newer != nullptr && !older.mayFork() && older.target != newer->target && !older.mayBeSameDevice(*newer);
}

// The groups that the radio has affiliated to, and those of any service for which it has yet to say.
QSet<GroupId> groupsNotRuledOut(const SiteState& state, const RadioSession& session)
{
    QSet<GroupId> groups;
    for (const Service service : allServices) {
        if (const auto bound = session.bindings.find(service);
            bound != session.bindings.end() && bound->second.wishedGroups) {
            groups += *bound->second.wishedGroups;
            continue;
        }
        for (const GroupId& id : state.groupsOf(session.user)) {
            if (state.group(id)->services.first() == service) {
                groups.insert(id);
            }
        }
    }
    return groups;
}

} // namespace

void RadioSession::replaceKeys(Binding& binding, SharedKeys keys)
{
    for (auto& [dialogId, subscription] : subscriptions) {
        if (binding.keys && subscription.keys == binding.keys) {
            subscription.keys = keys;
        }
    }
    binding.keys = std::move(keys);
    binding.offered = nullptr;
}

SharedKeys RadioSession::keysWithId(std::uint32_t keyId, std::string_view method) const
{
    std::vector<SharedKeys> known;
    for (const auto& [service, binding] : bindings) {
        known.insert(known.end(), {binding.keys, binding.offered});
    }
    for (const auto& [dialogId, subscription] : subscriptions) {
        if (method == "SUBSCRIBE") {
            known.push_back(subscription.keys);
        }
    }
    const auto found = std::ranges::find_if(known, [&](const auto& keys) { return keys && keys->keyId() == keyId; });
    return found != known.end() ? *found : nullptr;
}

QSet<GroupId> affiliationsOf(const SiteState& state, const RadioSession& session, Service service)
{
    const auto bound = session.bindings.find(service);
    if (bound == session.bindings.end()) {
        return {};
    }
    const std::optional<QSet<GroupId>>& wished = bound->second.wishedGroups;
    QSet<GroupId> groups;
    for (const GroupId& id : state.groupsOf(session.user)) {
        if (const Group& group = *state.group(id);
            group.services.contains(service) &&
            (wished ? wished->contains(id) : group.affiliation == Affiliation::Implicit)) {
            groups.insert(group.id);
        }
    }
    for (const Regroup* regroup : regroupsOf(state, session.user)) {
        if (regroup->service == service && (wished ? wished->contains(regroup->id) : regroup->isTemporaryGroup())) {
            groups.insert(regroup->id);
        }
    }
    return groups;
}

RadioSessions::RadioSessions(Ledger& ledger, transport::SipEndpoint& sip)
    : m_ledger(ledger), m_keysEdition(KeysEdition::of(ledger)), m_sip(sip)
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) { noteEdits(edits); });
    m_arrivalTimer.callOnTimeout(this, &RadioSessions::endArrivals);
    m_arrivalTimer.start(betweenArrivalLooks);
}

RadioSession* RadioSessions::find(SessionId id)
{
    const auto found = m_sessions.find(id);
    return found == m_sessions.end() ? nullptr : &found->second;
}

std::vector<RadioSession*> RadioSessions::ofUser(const UserId& user)
{
    std::vector<RadioSession*> found;
    for (auto [entry, last] = std::as_const(m_byUser).equal_range(user.text()); entry != last; ++entry) {
        found.push_back(find(*entry));
    }
    return found;
}

std::vector<RadioSession*> RadioSessions::behindCore(const std::string& identity)
{
    std::vector<RadioSession*> found;
    for (auto entry = m_behindCore.lower_bound({identity, {}}); entry != m_behindCore.end() && entry->first == identity;
         ++entry) {
        found.push_back(find(entry->second));
    }
    return found;
}

RadioSession& RadioSessions::open(transport::ConnectionId connection, const std::optional<CoreRoute>& coreRoute,
                                  const UserId& user)
{
    std::vector<RadioSession*> waiting = ofUser(user);
    std::erase_if(waiting, std::mem_fn(&RadioSession::isAuthorised));
    if (std::ssize(waiting) >= mostUnauthorisedSessions) {
        end((*std::ranges::min_element(waiting, {}, &RadioSession::id))->id, Ending::EndSubscriptions);
    }
    const SessionId id{++m_opened};
    m_byUser.insert(user.text(), id);
    if (coreRoute) {
        m_behindCore.emplace(coreRoute->identity, id);
    } else {
        m_byConnection.insert(connection, id);
    }
    return m_sessions[id] = {.id = id, .connection = connection, .user = user, .coreRoute = coreRoute};
}

void RadioSessions::authorise(RadioSession& session, Radio radio)
{
    const SiteState& state = m_ledger.state();
    takeIntoUse(m_ledger, radio);
    for (const Radio* same : state.radiosWithClientId(radio.clientId)) {
        if (const RadioSession* older = of(same->number); older != nullptr && older != &session) {
            displace(*older, session.coreRoute ? &*session.coreRoute : nullptr,
                     "from " + QString::fromStdString(session.coreRoute ? session.coreRoute->contact
                                                                        : m_sip.originOf(session.connection).address));
        }
    }
    if (!session.isAuthorised()) {
        m_arrivals[session.id] = {m_ledger.now()};
    }
    session.radio = radio.number;
    m_byRadio.insert(radio.number, session.id);

    Change change(m_ledger);
    // An earlier user of the handset may have a session on another node.
    for (const Radio* same : state.radiosWithClientId(radio.clientId)) {
        if (const RadioConnection* connected = state.radioConnection(same->number);
            connected != nullptr && same->number != radio.number) {
            endRadioConnection(change, RadioConnection(*connected));
        }
    }
    radio.lastSeen = change.now();
    change.put(radio);
    if (ownConnectionOf(radio.number) == nullptr) {
        change.put(RadioConnection{radio.number, m_ledger.replication().run()});
    }
    // With several nodes this is saved at once. Of two unsaved connections, the one that is saved first would win.
    if (m_ledger.replication().sharing() != nullptr) {
        change.commitUnaudited();
    } else {
        change.commitSoon();
    }
}

// A radio that reconnects has left its older connection for dead. If that still answers, two devices have one client
// ID. The session ends at once either way, so it is sent no further key.
void RadioSessions::displace(const RadioSession& older, const CoreRoute* newerRoute, const QString& source)
{
    const bool isDirect = !older.coreRoute;
    const auto close = [this, isDirect, connection = older.connection] {
        if (isDirect) {
            m_sip.close(connection);
        }
    };
    const auto judge = [this, isDirect, close, user = older.user,
                        source](const Outcome<transport::SipMessage>& answer) {
        // A refusal that comes through the core may be the core's own.
        if (answer.ok() && (isDirect || answer.value().status == 200)) {
            logFailure("Raising an alarm", [&] { raiseAlarm(m_ledger, user, AlarmKind::TwoClaimants, source); });
        }
        close();
    };
    if (isDirect || canBeToldApart(*older.coreRoute, newerRoute)) {
        QTimer::singleShot(timeToShowLife, this, close);
        logFailure("Asking a radio's older connection", [&] {
            request(older, transport::sipRequest("OPTIONS", older.address, m_ledger.identities().server), judge);
        });
    }
    end(older.id, Ending::LeaveConnection);
}

// The ledger no longer has the session's connection: its radio may have authorised on another node.
void RadioSessions::yieldToOtherNode(const RadioSession& session)
{
    const SiteState& state = m_ledger.state();
    const Radio* radio = state.radio(session.radio);
    for (const Radio* same : radio != nullptr ? state.radiosWithClientId(radio->clientId) : QList<const Radio*>()) {
        const RadioConnection* newer = state.radioConnection(same->number);
        for (const auto& [url, node] : state.nodes()) {
            if (newer != nullptr && newer->run == node.run) {
                displace(session, nullptr, "on the node " + url);
                return;
            }
        }
    }
    end(session.id, Ending::CloseConnection);
}

void RadioSessions::request(const RadioSession& session, transport::SipMessage message,
                            transport::SipEndpoint::ResponseCallback done)
{
    if (session.coreRoute && message.method != "NOTIFY") {
        session.coreRoute->address(message);
    }
    if (const Radio* radio = m_ledger.state().radio(session.radio);
        radio != nullptr && radio->isEnrolled() && !m_ledger.evidence().empty()) {
        message.headers.add(client::evidenceHeader, m_ledger.evidence());
    }
    m_sip.request(session.connection, std::move(message), std::move(done));
}

void RadioSessions::review(const RadioSession& session)
{
    if (session.isAuthorised() ? session.bindings.empty() : session.subscriptions.empty()) {
        end(session.id, Ending::EndSubscriptions);
    } else {
        noteGroups(session);
    }
}

void RadioSessions::noteGroups(const RadioSession& session)
{
    const SiteState& state = m_ledger.state();
    const RadioConnection* known = ownConnectionOf(session.radio);
    if (known == nullptr) {
        return;
    }
    RadioConnection connected{known->radio, known->run, {}, known->cskUploads};
    for (const auto& [dialogId, subscription] : session.subscriptions) {
        for (const SubscriptionEntry& entry : subscription.entries) {
            if (entry.isKeys() && groupWithKeys(state, entry.path.group)) {
                const Group* group = state.group(entry.path.group);
                connected.groups.insert(group != nullptr ? group->id : entry.path.group);
            }
        }
    }
    // A handset that has asked for neither the group nor its keys takes no part in it, whatever its profile says.
    for (const auto& [service, binding] : session.bindings) {
        const QSet<GroupId> groups = affiliationsOf(state, session, service);
        connected.affiliations += binding.wishedGroups ? groups : groups & connected.groups;
    }
    if (connected.affiliations == connected.groups) {
        connected.affiliations = connected.groups; // They then share their memory.
    }
    const QSet<GroupId> subscribed = connected.groups;
    if (known->groups != connected.groups || known->affiliations != connected.affiliations) {
        Change change(m_ledger);
        change.put(std::move(connected));
        change.commitSoon();
    }
    noteArriving(session, subscribed);
}

// A radio that lists its affiliations need not be given the whole minute for the groups that it leaves out.
void RadioSessions::noteArriving(const RadioSession& session, const QSet<GroupId>& subscribed)
{
    const auto arrival = m_arrivals.find(session.id);
    if (arrival == m_arrivals.end()) {
        return;
    }
    QSet<GroupId>& asked = arrival->second.asked;
    asked += subscribed;
    if (std::ranges::any_of(session.bindings,
                            [](const auto& bound) { return bound.second.wishedGroups.has_value(); })) {
        doubtAllBut(session, asked + groupsNotRuledOut(m_ledger.state(), session));
    }
}

void RadioSessions::endArrivals()
{
    std::vector<SessionId> due;
    for (const auto& [id, arrival] : m_arrivals) {
        if (std::chrono::abs(m_ledger.now() - arrival.authorised) >= timeToAskForKeys) {
            due.push_back(id);
        }
    }
    for (const SessionId id : due) {
        if (const auto arrival = m_arrivals.extract(id)) {
            logFailure("Noting the keys that a radio has not asked for",
                       [&] { doubtAllBut(*find(id), arrival.mapped().asked); });
        }
    }
}

void RadioSessions::doubtAllBut(const RadioSession& session, const QSet<GroupId>& asked)
{
    if (const Radio* radio = m_ledger.state().radio(session.radio)) {
        Change change(m_ledger);
        markUnasked(change, *radio, asked);
        if (!change.edits().empty()) {
            change.commitSoon();
        }
    }
}

void RadioSessions::end(SessionId id, Ending ending)
{
    auto ended = m_sessions.extract(id);
    if (!ended) {
        return;
    }
    RadioSession& session = ended.mapped();
    m_byUser.remove(session.user.text(), id);
    m_byRadio.remove(session.radio);
    // A radio that leaves before it has asked for its keys has not shown that it still has them.
    if (const auto arrival = m_arrivals.extract(id); arrival && ownConnectionOf(session.radio) != nullptr) {
        doubtAllBut(session, arrival.mapped().asked);
    }
    if (session.coreRoute) {
        m_behindCore.erase({session.coreRoute->identity, id});
    } else {
        m_byConnection.remove(session.connection);
    }
    if (!session.coreRoute && ending == Ending::CloseConnection) {
        m_sip.close(session.connection);
    } else if (session.coreRoute || ending == Ending::EndSubscriptions) {
        logFailure("Ending a radio's subscriptions", [&] {
            for (auto& [dialogId, subscription] : session.subscriptions) {
                request(session, notifyRequest(subscription, "deactivated", m_ledger.now()), {});
            }
        });
    }
    if (const RadioConnection* connected = ownConnectionOf(session.radio)) {
        Change change(m_ledger);
        endRadioConnection(change, RadioConnection(*connected));
        change.commitSoon();
    }
}

// The site knows by itself whether an enrolment holds, so an enrolled radio need not show a new token.
bool RadioSessions::hasLapsed(const RadioSession& session) const
{
    const bool outlivesToken = session.isAuthorised() && session.token.radio != RadioNumber();
    return (!outlivesToken && m_ledger.now() >= session.token.expires) || isTokenWithdrawn(m_ledger.state(), session);
}

bool RadioSessions::endIfLapsed(const RadioSession& session)
{
    if (!hasLapsed(session)) {
        return false;
    }
    const SiteState& state = m_ledger.state();
    if (const Radio* radio = state.radio(session.radio); radio != nullptr && !isTokenWithdrawn(state, session)) {
        noteRefusal(m_ledger, radio->user, radio->clientId, StartUpStep::Authorisation,
                    {ErrorCode::Expired, "Its access token ran out, so it gets no more keys.",
                     "The handset must renew its token and authorise again. Signing in again does both."});
    }
    end(session.id, Ending::EndSubscriptions);
    return true;
}

void RadioSessions::connectionClosed(transport::ConnectionId connection)
{
    end(m_byConnection.value(connection), Ending::CloseConnection);
}

const RadioConnection* RadioSessions::ownConnectionOf(RadioNumber radio) const
{
    const RadioConnection* connected = m_ledger.state().radioConnection(radio);
    return connected != nullptr && connected->run == m_ledger.replication().run() ? connected : nullptr;
}

void RadioSessions::noteEdits(const std::vector<Edit>& edits)
{
    // Each session rests on the site's own keys, and on a state that has been followed without a gap.
    if (std::exchange(m_keysEdition, KeysEdition::of(m_ledger)) != KeysEdition::of(m_ledger)) {
        while (!m_sessions.empty()) {
            end(m_sessions.begin()->first, Ending::CloseConnection);
        }
        Change change(m_ledger);
        endRadioConnectionsOf(change, m_ledger.replication().run());
        change.commitSoon();
    }
    for (const Edit& edit : edits) {
        const auto* connected = std::get_if<RadioConnection>(&edit.record());
        if (const RadioSession* session =
                connected != nullptr && ownConnectionOf(connected->radio) == nullptr ? of(connected->radio) : nullptr) {
            yieldToOtherNode(*session);
        } else if (const RadioConnection* own = connected != nullptr && of(connected->radio) == nullptr
                                                    ? ownConnectionOf(connected->radio)
                                                    : nullptr) {
            // A connection of this node with no session comes from a commit that seemed to fail and did not.
            Change change(m_ledger);
            endRadioConnection(change, RadioConnection(*own));
            change.commitSoon();
        }
    }
    if (std::ranges::any_of(edits,
                            [](const Edit& edit) { return isOneOf<Node>(edit) && !(edit.before && edit.after); })) {
        tellOfNodes();
    }
    if (!m_ledger.evidence().empty() && m_evidenceTold != m_ledger.evidence()) {
        m_evidenceTold = m_ledger.evidence();
        tellWitnesses();
    }
}

// Every message to a radio has the evidence, but a change such as the lock-out of an unused radio sends none.
void RadioSessions::tellWitnesses()
{
    constexpr int mostWitnesses = 8;
    int told = 0;
    for (auto entry = m_sessions.begin(); entry != m_sessions.end() && told < mostWitnesses; ++entry) {
        const RadioSession& session = entry->second;
        if (const Radio* radio = m_ledger.state().radio(session.radio);
            radio != nullptr && radio->isBound && !radio->isVoid && !session.coreRoute) {
            request(session, transport::sipRequest("OPTIONS", session.address, m_ledger.identities().server), {});
            ++told;
        }
    }
}

void RadioSessions::tellOfNodes()
{
    const std::string nodes = client::writeNodeList(addressesOf(m_ledger));
    for (const auto& [id, session] : m_sessions) {
        if (session.coreRoute || !session.isAuthorised()) {
            continue;
        }
        transport::SipMessage message = transport::sipRequest("OPTIONS", session.address, m_ledger.identities().server);
        message.headers.add(client::nodesHeader, nodes);
        m_sip.request(session.connection, std::move(message), {});
    }
}

} // namespace muster::site
