#pragma once

#include "client/protected_body.h"
#include "documents/sip/info_body.h"
#include "documents/sip/mbms.h"
#include "documents/sip/regroup_body.h"
#include "media/voice_streams.h"
#include "site/rules/keys/envelopes.h"
#include "site/rules/kms/kms.h"
#include "site/services/delivery/outgoing_messages.h"

#include <variant>

namespace muster::site {

/// All that a message's body is made from, as values, so that a worker can seal it without touching the state.
struct SealingJob {
    SharedKeys keys;
    /// For a NOTIFY. The envelopes, once sealed, go into the `GKTP`s of `diff`, in order.
    documents::XcapDiff diff;
    std::optional<documents::AffiliationBody> affiliations;
    std::vector<mikey::Envelope> envelopes;
    /// For a notice.
    std::optional<documents::RegroupBody> regroup;
    /// For a notice or a radio check.
    documents::InfoBody info;

    struct Challenge {
        std::variant<media::MediaKey, media::SignallingKey> key;
        std::string talker;
        Bytes payload;
        /// Set if it goes as an MCData payload, of that time.
        std::optional<Instant> asData;
    };
    std::optional<Challenge> challenge;

    /// For a download. Its envelope, if it has one, is signed by the MC service server and not the GMS.
    struct Download {
        /// Nothing for a CSK.
        std::optional<documents::MbmsUsage> usage;
        Bytes sealed;
    };
    std::optional<Download> download;
};

struct Sealers {
    /// The sealers that the jobs' envelopes need. Throws `NoKey` as `Kms` does.
    Sealers(Kms& kms, const std::vector<SealingJob>& jobs);

    mikey::SealerSet gms;
    mikey::SealerSet server;
};

/// Makes the sealing jobs of one batch, on the site's thread.
class SealingJobBuilder {
public:
    SealingJobBuilder(const Ledger& ledger, Instant time);

    SealingJob build(const RadioSession& session, const OutgoingMessage& outgoing);

private:
    SealingJob buildNotification(const RadioSession& session, const OutgoingMessage& outgoing);
    SealingJob buildNotice(const RadioSession& session, const OutgoingMessage& outgoing);
    SealingJob buildCheck(const RadioSession& session, const OutgoingMessage& outgoing);
    SealingJob buildDownload(const RadioSession& session, const OutgoingMessage& outgoing);

    const Ledger& m_ledger;
    Instant m_time;
    std::string m_xcapRoot;
    Envelopes m_envelopes;
    std::map<KeyNumber, mikey::RgkSeed> m_seeds;
    std::map<KeyNumber, media::MediaKey> m_mediaKeys;
};

/// On any thread: seals, encrypts and signs. One body for each job.
std::vector<client::BodyParts> sealBodies(std::vector<SealingJob> jobs, const Sealers& sealers,
                                          const mikey::KmsCertificate& kms, crypto::Random& random);

/// A MESSAGE from the MC service server to the session's radio, with no body yet.
transport::SipMessage messageTo(const Ledger& ledger, const RadioSession& session, Service service);

/// The SIP request that carries a message's body; nothing if its subscription has ended meanwhile.
std::optional<transport::SipMessage> requestFor(const Ledger& ledger, RadioSession& session,
                                                const OutgoingMessage& outgoing, const client::BodyParts& body);

} // namespace muster::site
