#pragma once

#include "base/attempt.h"
#include "base/bytes.h"
#include "base/error.h"
#include "documents/common/warning.h"
#include "documents/sip/regroup_body.h"
#include "model/ids.h"

#include <functional>
#include <optional>

namespace muster::client {

class ServiceAuthorisation;

/// `Refused` if the server said no. After any other failure it may or may not have acted.
using DoneCallback = std::function<void(const std::optional<Error>& failure)>;

/// Raises or cancels an emergency alert in a group or regroup (TS 24.379 clause 12.1.1).
void sendAlert(const ServiceAuthorisation& authorisation, const GroupId& group, bool raise, DoneCallback done);
/// Tells the server which MBMS service area the client is in.
void sendAreaReport(const ServiceAuthorisation& authorisation, int area, DoneCallback done);
/// To the site's interworking function. The payload is the other system's business.
void sendInterSd(const ServiceAuthorisation& authorisation, ByteView payload, DoneCallback done);

class ServiceAuthorisation;

/// The MC service server's final response to a request to create or remove a regroup.
struct RegroupAnswer {
    GroupId regroup;
    int status = 0;
    std::optional<documents::Warning> warning;
    /// Whole sentences for a person: what happened, and after a refusal what to do next.
    QString words;
    /// "403 (148 group is regrouped)"
    QString verbatim;

    /// It says nothing of which members have been reached.
    bool accepted() const { return status >= 200 && status < 300; }
};

/// A refusal is an answer too. An error means that there was none, and the server may or may not have acted.
using RegroupCallback = std::function<void(const Outcome<RegroupAnswer>&)>;

/// TS 24.379 clause 16.2.1 and 16.3.1. The body is for the authorised service, and is protected under its CSK.
void sendRegroupRequest(const ServiceAuthorisation& authorisation, const documents::RegroupBody& body,
                        RegroupCallback done);

} // namespace muster::client
