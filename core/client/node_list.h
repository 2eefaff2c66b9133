#pragma once

#include "documents/files/enrolment.h"
#include "transport/headers.h"

namespace muster::client {

/// Muster's own field, with every address of the site: `<https://a.example.org:8443>;sip-port=5061, …`. It is in the
/// answer to an authorisation, and comes in an `OPTIONS` when the list changes.
inline constexpr const char* nodesHeader = "Muster-Nodes";

std::string writeNodeList(const std::vector<documents::Enrolment::Node>& nodes);
/// Leaves out what cannot be read.
std::vector<documents::Enrolment::Node> readNodeList(const transport::Headers& headers);

} // namespace muster::client
