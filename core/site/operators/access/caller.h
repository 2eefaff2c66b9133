#pragma once

#include "model/states.h"
#include "site/ledger/change.h"

namespace muster::site {

/// Where a request comes from.
struct Workstation {
    /// What it calls itself, which nothing vouches for.
    QString name;
    /// Empty within the site's own process.
    QString address;

    QString text() const
    {
        return name.isEmpty() || address.isEmpty() ? name + address : QString("%1 (%2)").arg(name, address);
    }
};

/// Who makes a request.
struct Caller {
    QString name;
    Role role = Role::Viewer;
    Workstation workstation;
    /// The hash of its token. Empty for whoever has shown the site's passphrase.
    QString signIn;
    /// Both are of the request in hand: see `Author`.
    QString receipt;
    QString basis;

    Author author() const { return {name, workstation.text(), receipt, basis}; }
};

} // namespace muster::site
