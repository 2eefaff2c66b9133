#pragma once

#include "client/protected_body.h"
#include "mikey/i_message.h"
#include "site/ledger/workers.h"
#include "site/rules/kms/kms.h"
#include "site/services/sip/radio_sessions.h"

#include <deque>

namespace muster::site {

struct UploadedCsk {
    /// The MC service ID that signed the upload.
    std::string owner;
    SharedKeys keys;
    /// Which of the `siteIdentities` it was addressed to.
    std::string responder;
    /// Of the KMS under which it was opened.
    KeysEdition edition;
};

/// Opens the CSKs that clients upload (TS 33.180 clause 5.4), on the workers.
class CskUploads : public QObject {
public:
    using Callback = std::function<void(const Outcome<UploadedCsk>&)>;

    CskUploads(Ledger& ledger, Kms& kms, Workers& workers);

    /// `done` runs later, unless the connection has closed by then. Any fault of the upload is `CannotDecrypt`, since
    /// the request that it protects cannot be read. `sender` is empty, or the `CoreRoute::sender` of a radio that
    /// shares the connection.
    void open(transport::ConnectionId connection, const std::string& sender, const transport::BodyPart& part,
              Callback done);
    void connectionClosed(transport::ConnectionId connection) { m_opening.erase(connection); }

private:
    using UidTable = std::map<mikey::Uid, UserId>;

    UserId senderOf(const mikey::IMessage& upload, std::uint64_t period);
    std::string responderOf(const mikey::IMessage& upload, std::uint64_t period) const;
    const UidTable& uidsIn(std::uint64_t period);
    void follow(const Edit& edit);
    UploadedCsk accept(const std::string& source, const mikey::OpenedMessage& message, KeysEdition edition);

    Ledger& m_ledger;
    Kms& m_kms;
    Workers& m_workers;
    /// Every ID of every user, by key period, from the first upload of that period that hides its sender. They hold for
    /// this certificate and this `Replication::reading`.
    std::map<std::uint64_t, UidTable> m_uids;
    std::optional<mikey::KmsCertificate> m_uidsUnder;
    int m_uidsReading = 0;
    /// How many uploads each connection has with the workers.
    std::unordered_map<transport::ConnectionId, int> m_opening;
    /// The uploads that are still fresh enough to pass, by sender and RAND, and the connection or way that each came
    /// by.
    std::map<std::string, std::string> m_seen;
    std::deque<std::pair<Instant, std::string>> m_seenInOrder;
};

} // namespace muster::site
