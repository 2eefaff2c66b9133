#pragma once

#include "site/outbound/upstream.h"

/// What an upstream server has answered, in a dispatcher's words.
namespace muster::site {

/// Unless the server has accepted the request, throws why not, and whether it may have acted: `TimedOut` if it may,
/// and otherwise `Refused` or `Unreachable`.
client::RegroupAnswer acceptedAnswer(const QString& server, const documents::RegroupBody& request,
                                     const UpstreamExchange::Result& result);

/// One sentence, with any warning that came with it.
QString acceptanceOf(const QString& server, const client::RegroupAnswer& answer);

} // namespace muster::site
