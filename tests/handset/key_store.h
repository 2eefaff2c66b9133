#pragma once

#include "media/voice_streams.h"
#include "mikey/opener.h"
#include "tests/handset/web.h"

namespace muster::tests::handset {

/// One user's identity keys and GMKs. It keeps every GMK until that expires or is revoked.
class KeyStore {
public:
    /// Asks the KMS for its certificate, and then for the user's key set.
    KeyStore(const Web& web, const std::string& kmsUrl, const SignIn& signIn, const Clock& clock,
             crypto::Random& random);

    /// The part that uploads a CSK to that server.
    transport::BodyPart upload(const Protection& protection, const std::string& server, bool uidsOnly) const;
    /// Opens a `GKTP`. Throws unless that GMS has signed it for that group, with an activation that orders it for good.
    void take(const Xml& gktp, const std::string& group, const std::string& gms);

    /// The usable key whose activation is latest, or null.
    const media::MediaKey* keyToTalkWith(const std::string& group) const;
    /// Whether it could still talk or listen with that key, now or later.
    bool holds(const std::string& keyId) const;
    /// One SRTP packet.
    Bytes talk(const std::string& group, std::string_view words) const;
    /// Throws `NoKey`.
    std::string hear(ByteView packet) const;

private:
    struct Gmk {
        media::MediaKey key;
        std::string group;
        Instant activation;
        Instant expiry;
        bool revoked = false;
    };

    bool isAlive(const Gmk& gmk) const { return !gmk.revoked && m_clock.now() < gmk.expiry; }

    const Clock& m_clock;
    crypto::Random& m_random;
    mikey::KmsCertificate m_kms;
    mikey::KeySet m_keySet;
    mikey::Opener m_opener;
    /// By GMK-ID, in hex.
    std::map<std::string, Gmk> m_gmks;
};

} // namespace muster::tests::handset
