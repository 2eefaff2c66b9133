#pragma once

#include "client/protected_body.h"
#include "documents/info_body.h"
#include "documents/regroup_body.h"
#include "site/delivery/errands.h"
#include "site/keys/envelopes.h"

namespace muster::site {

/// All that an errand's body is made from, as values, so that a worker can seal it without touching the state.
struct Parcel {
    SharedKeys keys;
    /// For a NOTIFY. The envelopes, once sealed, go into the first element of `diff`.
    documents::XcapDiff diff;
    std::vector<mikey::Envelope> envelopes;
    /// For a notice.
    std::optional<documents::RegroupBody> regroup;
    /// For a notice or a radio check.
    documents::InfoBody info;

    struct Challenge {
        media::MediaKey key;
        std::string talker;
        Bytes payload;
    };
    std::optional<Challenge> challenge;
};

/// Makes the parcels of one batch, on the site's thread.
class Packer {
public:
    Packer(const Ledger& ledger, Instant time);

    Parcel pack(const Session& session, const Errand& errand);

private:
    Parcel packNotification(const Session& session, const Errand& errand);
    Parcel packNotice(const Session& session, const Errand& errand);
    Parcel packCheck(const Session& session, const Errand& errand);

    const Ledger& m_ledger;
    std::string m_xcapRoot;
    Envelopes m_envelopes;
    std::map<KeyNumber, mikey::RgkSeed> m_seeds;
    std::map<KeyNumber, media::MediaKey> m_mediaKeys;
};

/// On any thread: seals, encrypts and signs. One body for each parcel.
std::vector<client::BodyParts> sealParcels(std::vector<Parcel> parcels, const mikey::Sealer& sealer,
                                           const mikey::KmsCertificate& kms, crypto::Random& random);

/// The request that carries an errand's body; nothing if its subscription has ended meanwhile.
std::optional<transport::SipMessage> requestFor(const Ledger& ledger, Session& session, const Errand& errand,
                                                const client::BodyParts& body);

} // namespace muster::site
