#pragma once

#include "documents/common/warning.h"
#include "site/ledger/identities.h"
#include "transport/sip_message.h"

namespace muster::site {

/// The standard's status and warning.
transport::SipMessage refusal(const Identities& site, const transport::SipMessage& request, documents::Warning warning,
                              Service service = Service::Mcptt);

/// Where an error becomes a SIP status: with the standard's warning if it has one, and otherwise with the cause.
transport::SipMessage refusal(const Identities& site, const transport::SipMessage& request, const Error& error);

/// For a request that belongs to no session: whichever status tells its sender to start again.
transport::SipMessage refusalOfStranger(const Identities& site, const transport::SipMessage& request);

} // namespace muster::site
