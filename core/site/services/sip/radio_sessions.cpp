#include "site/services/sip/radio_sessions.h"

#include "client/node_list.h"
#include "site/ledger/log.h"
#include "site/rules/nodes/nodes.h"
#include "site/services/sip/subscribing.h"

namespace muster::site {

SharedKeys Session::keysWithId(std::uint32_t id) const
{
    for (const auto& [service, binding] : bindings) {
        for (const SharedKeys& keys : {binding.keys, binding.offered}) {
            if (keys && keys->keyId() == id) {
                return keys;
            }
        }
    }
    return nullptr;
}

Sessions::Sessions(Ledger& ledger, transport::SipEndpoint& sip)
    : m_ledger(ledger), m_reading(ledger.reading()), m_sip(sip)
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) { noteEdits(edits); });
}

Session* Sessions::on(transport::ConnectionId connection)
{
    const auto found = m_sessions.find(connection);
    return found == m_sessions.end() ? nullptr : &found->second;
}

Session* Sessions::of(RadioNumber radio)
{
    return on(m_connections.value(radio));
}

std::vector<Session*> Sessions::behindCore(const std::string& identity)
{
    std::vector<Session*> found;
    for (auto entry = m_behindCore.lower_bound({identity, {}}); entry != m_behindCore.end() && entry->first == identity;
         ++entry) {
        found.push_back(on(entry->second));
    }
    return found;
}

Session& Sessions::begin(transport::ConnectionId connection, const Radio& radio, const std::optional<Passage>& passage)
{
    if (const Session* older = of(radio.number); older != nullptr && older->connection != connection) {
        end(older->connection);
    }
    Session& session = m_sessions[connection];
    session.connection = connection;
    session.radio = radio.number;
    m_connections.insert(radio.number, connection);
    if (passage) {
        session.passage = passage;
        m_behindCore.emplace(passage->identity, connection);
    }

    Change change(m_ledger);
    Radio arrived = radio;
    arrived.lastSeen = change.now();
    change.put(arrived);
    if (ownStayOf(radio.number) == nullptr) {
        change.put(Stay{radio.number, m_ledger.run()});
    }
    // The node that had the radio before must yield to this one, and not this one to it.
    if (m_ledger.sharing() != nullptr) {
        change.commitUnaudited();
    } else {
        change.commitSoon();
    }
    return session;
}

void Sessions::request(const Session& session, transport::SipMessage message,
                       transport::SipEndpoint::ResponseCallback done)
{
    if (session.passage && message.method != "NOTIFY") {
        session.passage->address(message);
    }
    m_sip.request(session.passage ? session.passage->carrier : session.connection, std::move(message), std::move(done));
}

void Sessions::noteSubscriptions(const Session& session)
{
    QSet<GroupId> groups;
    for (const auto& [dialogId, subscription] : session.subscriptions) {
        for (const Watched& entry : subscription.entries) {
            if (const Group* group = entry.isKeys() ? m_ledger.state().group(entry.path.group) : nullptr) {
                groups.insert(group->id);
            }
        }
    }
    if (const Stay* known = ownStayOf(session.radio); known != nullptr && known->groups != groups) {
        Change change(m_ledger);
        change.put(Stay{known->radio, known->run, std::move(groups), known->cskUploads});
        change.commitSoon();
    }
}

void Sessions::end(transport::ConnectionId connection)
{
    m_sip.close(connection);
    if (Session* session = on(connection)) {
        if (session->passage) {
            leaveCore(*session);
        }
        const RadioNumber number = session->radio;
        m_connections.remove(number);
        m_sessions.erase(connection);
        if (const Stay* stay = ownStayOf(number)) {
            Change change(m_ledger);
            endStay(change, Stay(*stay));
            change.commitSoon();
        }
    }
}

// No connection closes, so this is how the radio learns that it must start again.
void Sessions::leaveCore(Session& session)
{
    m_behindCore.erase({session.passage->identity, session.connection});
    logFailure("Ending a radio's subscriptions", [&] {
        for (auto& [dialogId, subscription] : session.subscriptions) {
            request(session, notifyRequest(subscription, "deactivated", m_ledger.now()), {});
        }
    });
}

const Stay* Sessions::ownStayOf(RadioNumber radio) const
{
    const Stay* stay = m_ledger.state().stay(radio);
    return stay != nullptr && stay->run == m_ledger.run() ? stay : nullptr;
}

void Sessions::noteEdits(const std::vector<Edit>& edits)
{
    if (std::exchange(m_reading, m_ledger.reading()) != m_ledger.reading()) {
        for (const transport::ConnectionId connection : m_connections.values()) {
            end(connection);
        }
        Change change(m_ledger);
        endStaysOf(change, m_ledger.run());
        change.commitSoon();
    }
    for (const Edit& edit : edits) {
        const auto* stay = std::get_if<Stay>(&edit.record());
        if (const Session* session = stay != nullptr && ownStayOf(stay->radio) == nullptr ? of(stay->radio) : nullptr) {
            end(session->connection);
        } else if (const Stay* own = stay != nullptr && of(stay->radio) == nullptr ? ownStayOf(stay->radio) : nullptr) {
            // It comes from this node's own transaction, whose commit seemed to have failed.
            Change change(m_ledger);
            endStay(change, Stay(*own));
            change.commitSoon();
        }
    }
    if (std::ranges::any_of(edits,
                            [](const Edit& edit) { return isOneOf<Node>(edit) && !(edit.before && edit.after); })) {
        tellOfNodes();
    }
}

void Sessions::tellOfNodes()
{
    const std::string nodes = client::writeNodeList(addressesOf(m_ledger));
    for (const auto& [connection, session] : m_sessions) {
        if (session.passage) {
            continue;
        }
        transport::SipMessage message = transport::sipRequest("OPTIONS", session.address, m_ledger.identities().server);
        message.headers.add(client::nodesHeader, nodes);
        m_sip.request(connection, std::move(message), {});
    }
}

} // namespace muster::site
