#pragma once

#include "model/ids.h"

namespace muster::site {

/// What a site's own functions are called. They follow from its domain and enter key derivations, so they never change.
struct Identities {
    explicit Identities(const QString& siteDomain)
        : domain(siteDomain),
          host(siteDomain.toStdString()),
          kms("kms." + host),
          server("sip:mc-server@" + host),
          gms("sip:gms@" + host),
          cms("sip:cms@" + host)
    {
    }

    /// A user with one of these IDs would be given the keys to sign as the site.
    bool isReserved(const QString& id) const
    {
        const std::string uri = id.toLower().toStdString();
        return uri == server || uri == gms || uri == cms;
    }

    QString domain;
    std::string host;
    std::string kms;
    std::string server;
    std::string gms;
    std::string cms;
};

} // namespace muster::site
