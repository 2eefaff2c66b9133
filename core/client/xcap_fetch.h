#pragma once

#include "client/token_source.h"
#include "documents/xcap/xcap_path.h"

namespace muster::client {

struct XcapDocument {
    /// Without quotes, as an xcap-diff has it. Empty if the server gave none.
    std::string etag;
    std::string xml;
};

/// RFC 4825. Fails with `Forbidden` for a 403, `NotFound` for a 404, `Refused` for any other refusal, or as
/// `TokenSource` does.
void fetchXcap(TokenSource& tokens, const documents::XcapPath& path,
               std::function<void(const Outcome<XcapDocument>&)> done);

/// The one document that needs no token. Fails as `fetchXcap` does.
void fetchInitialConfiguration(transport::HttpClient& http, const std::string& ueId,
                               std::function<void(const Outcome<XcapDocument>&)> done);

} // namespace muster::client
