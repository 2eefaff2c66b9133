#pragma once

#include "documents/common/protection_keys.h"
#include "model/ids.h"
#include "model/service.h"

#include <map>
#include <string>
#include <vector>

namespace muster::documents {

/// With which a radio gets its access tokens.
using ClientSecret = crypto::Secret<struct ClientSecretTag, 32>;

/// All that one radio is given by hand. Muster's own format: JSON, with octets in hex.
struct Enrolment {
    static constexpr int format = 1;
    static constexpr std::string_view formatField = "muster_enrolment";

    struct Node {
        /// Scheme, host and port, as in `https://192.0.2.1:8443`.
        std::string httpsUrl;
        std::string sipHost;
        std::uint16_t sipPort = 0;

        bool operator==(const Node&) const = default;
    };

    struct Site {
        std::string domain;
        /// At least one.
        std::vector<Node> nodes;
        /// The site's CA certificate.
        std::string caPem;
        std::string kmsUri;
        std::string gmsIdentity;
        /// The MC server's public service identity.
        std::string serverIdentity;
        std::string cmsIdentity;

        bool operator==(const Site&) const = default;
    };

    UserId user;
    QString name;
    /// The user's ID in each service. The file, and so what is read, has all three; one not given is `user`.
    std::map<Service, UserId> serviceIds;
    /// A `urn:uuid:`.
    std::string clientId;
    ClientSecret clientSecret;
    TransportKeys transportKeys;
    Site site;

    const UserId& idFor(Service service) const;
    bool operator==(const Enrolment&) const = default;
};

/// A random (version 4) `urn:uuid:`.
std::string freshClientId(crypto::Random& random);

crypto::SecretBytes writeEnrolment(const Enrolment& enrolment);
/// Takes UTF-8 or UTF-16 and any line ends. Throws `Malformed`, `TooLarge` or `NewerFormat`.
Enrolment readEnrolment(ByteView file);

class SecretJson;

SecretJson nodeJson(const Enrolment::Node& node);
/// Throws `Malformed`.
Enrolment::Node nodeFrom(const SecretJson& json);

} // namespace muster::documents
