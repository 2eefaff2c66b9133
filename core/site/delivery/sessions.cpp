#include "site/delivery/sessions.h"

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

Session* Sessions::on(transport::ConnectionId connection)
{
    const auto found = m_sessions.find(connection);
    return found == m_sessions.end() ? nullptr : &found->second;
}

Session* Sessions::of(RadioNumber radio)
{
    return on(m_connections.value(radio));
}

Session& Sessions::begin(transport::ConnectionId connection, const Radio& radio)
{
    if (const Session* older = of(radio.number); older != nullptr && older->connection != connection) {
        end(older->connection);
    }
    Session& session = m_sessions[connection];
    session.connection = connection;
    session.radio = radio.number;
    m_connections.insert(radio.number, connection);
    m_ledger.setPresent(radio, true);
    return session;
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
    m_ledger.setSubscribed(session.radio, std::move(groups));
}

void Sessions::end(transport::ConnectionId connection)
{
    m_sip.close(connection);
    if (const Session* session = on(connection)) {
        const RadioNumber number = session->radio;
        m_connections.remove(number);
        m_sessions.erase(connection);
        const Radio* radio = m_ledger.state().radio(number);
        m_ledger.setPresent(radio != nullptr ? *radio : Radio{number}, false);
    }
}

} // namespace muster::site
