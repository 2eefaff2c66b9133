#pragma once

#include "api/requests/node_requests.h"
#include "documents/files/enrolment.h"
#include "site/ledger/change.h"

namespace muster::site {

/// This process as its settings describe it, whether or not it serves.
Node ownNode(const Ledger& ledger);

/// Where radios and consoles can reach the site: at this folder's address, and then at each other node's, running or
/// not.
std::vector<documents::Enrolment::Node> addressesOf(const Ledger& ledger);

/// One running node does what must come from one place, such as sending keys to partners.
bool isLeadingNode(const Ledger& ledger);

/// Ends the stay, and notes when its radio was last seen.
void endRadioConnection(Change& change, const RadioConnection& connected);
void endRadioConnectionsOf(Change& change, qint32 run);
void endEveryRadioConnection(Change& change);

/// Lists this folder as a node that has yet to start. Throws `AlreadyExists` if one runs at its URL.
void addNode(Change& change);
QList<api::NodeView> listNodes(const Ledger& ledger, const api::NodeList& request);
void removeNode(Change& change, const api::NodeRemove& request);

} // namespace muster::site
