#include "site/rules/nodes/nodes.h"

#include "model/text.h"

namespace muster::site {

Node ownNode(const Ledger& ledger)
{
    return {QString::fromStdString(ledger.storage().httpsUrl()), ledger.storage().settings().host,
            ledger.storage().settings().sipPort, ledger.replication().run(), ledger.now()};
}

std::vector<documents::Enrolment::Node> addressesOf(const Ledger& ledger)
{
    std::vector<documents::Enrolment::Node> addresses;
    const auto add = [&addresses](const Node& node) {
        addresses.push_back(
            {node.url.toStdString(), node.sipHost.toStdString(), static_cast<std::uint16_t>(node.sipPort)});
    };
    const Node own = ownNode(ledger);
    add(own);
    for (const auto& [url, node] : ledger.state().nodes()) {
        if (url != own.url && node.run != own.run) {
            add(node);
        }
    }
    return addresses;
}

bool isLeadingNode(const Ledger& ledger)
{
    const auto& nodes = ledger.state().nodes();
    const auto first = std::ranges::find_if(nodes, [](const auto& entry) { return entry.second.isRunning(); });
    return first != nodes.end() && first->second.run == ledger.replication().run();
}

void endRadioConnection(Change& change, const RadioConnection& connected)
{
    if (const Radio* known = change.state().radio(connected.radio)) {
        Radio radio = *known;
        radio.lastSeen = change.now();
        change.put(radio);
    }
    change.erase(connected);
}

void endRadioConnectionsOf(Change& change, qint32 run)
{
    for (const auto connections = change.state().radioConnections(); const auto& [radio, connected] : connections) {
        if (connected.run == run) {
            endRadioConnection(change, connected);
        }
    }
}

void endEveryRadioConnection(Change& change)
{
    for (const auto connections = change.state().radioConnections(); const auto& [radio, connected] : connections) {
        endRadioConnection(change, connected);
    }
}

void addNode(Change& change)
{
    Node node = ownNode(change.ledger());
    if (const Node* twin = change.state().node(node.url); twin != nullptr && twin->isRunning()) {
        fail(ErrorCode::AlreadyExists, QString("Another node serves the site as %1.").arg(node.url),
             "Give this one a host name or ports of its own.");
    }
    node.run = 0;
    change.put(node);
    change.describe(node.url, QString("%1 is a node of %2.").arg(node.url, change.domain()));
}

QList<api::NodeView> listNodes(const Ledger& ledger, const api::NodeList& /*request*/)
{
    QHash<qint32, int> radios;
    for (const auto& [radio, connected] : ledger.state().radioConnections()) {
        ++radios[connected.run];
    }
    QList<api::NodeView> views;
    for (const auto& [url, node] : ledger.state().nodes()) {
        views.append({url, node.sipPort, node.isRunning(), node.since, radios.value(node.run),
                      node.run == ledger.replication().run()});
    }
    return views;
}

void removeNode(Change& change, const api::NodeRemove& request)
{
    const Node* node = change.state().node(request.url.trimmed());
    if (node == nullptr) {
        fail(ErrorCode::NotFound, QString("There is no node %1.").arg(quoted(request.url)),
             "Give its URL as the list of nodes has it.");
    }
    if (node->isRunning()) {
        fail(ErrorCode::Conflict, QString("The node %1 is running.").arg(node->url), "Stop it first.");
    }
    change.describe(node->url, QString("Radios and consoles no longer try the node %1.").arg(node->url));
    change.warn("It is listed again if it starts. Its folder still leads to the database, so delete that.");
    change.erase(Node(*node));
}

} // namespace muster::site
