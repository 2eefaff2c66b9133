#pragma once

#include "client/protected_body.h"
#include "site/ledger/workers.h"
#include "site/rules/kms/kms.h"
#include "site/services/sip/radio_sessions.h"

#include <deque>

namespace muster::site {

struct UploadedCsk {
    /// The MC service ID that signed the upload.
    std::string owner;
    SharedKeys keys;
};

/// Opens the CSKs that clients upload (TS 33.180 clause 5.4), on the workers.
class CskUploads {
public:
    using Callback = std::function<void(const Outcome<UploadedCsk>&)>;

    CskUploads(const Ledger& ledger, Kms& kms, Workers& workers) : m_ledger(ledger), m_kms(kms), m_workers(workers) {}

    /// `done` runs later, unless the connection has closed by then. Any fault of the upload is `CannotDecrypt`, since
    /// the request that it protects cannot be read. `sender` is empty, or the `Passage::sender` of a radio that shares
    /// the connection.
    void open(transport::ConnectionId connection, const std::string& sender, const transport::SipMessage& request,
              const transport::BodyPart& part, Callback done);
    void connectionClosed(transport::ConnectionId connection) { m_opening.erase(connection); }

private:
    std::vector<std::string> possibleSenders(const transport::SipMessage& request) const;
    UploadedCsk accept(const std::string& source, const mikey::OpenedMessage& message);

    const Ledger& m_ledger;
    Kms& m_kms;
    Workers& m_workers;
    /// How many uploads each connection has with the workers.
    std::unordered_map<transport::ConnectionId, int> m_opening;
    /// The uploads that are still fresh enough to pass, by sender and RAND, and the connection or way that each came
    /// by.
    std::map<std::string, std::string> m_seen;
    std::deque<std::pair<Instant, std::string>> m_seenInOrder;
};

} // namespace muster::site
