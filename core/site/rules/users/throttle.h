#pragma once

#include "base/clock.h"

#include <QString>

#include <map>
#include <optional>
#include <set>

namespace muster::site {

/// Slows the guessing of passwords. It counts failures for a name at an address, for the address, and for the name,
/// whether or not anybody has that name. The last two spare a name at an address where it has signed in
/// before, so that a stranger cannot keep a dispatcher from the desk.
class Throttle {
public:
    /// Zero if the name may be tried from there now.
    std::chrono::seconds waitFor(const QString& name, const QString& address, Instant now) const;
    void noteFailure(const QString& name, const QString& address, Instant now);
    void noteSuccess(const QString& name, const QString& address);

private:
    /// A name and an address, either of which is nothing for "any".
    using Source = std::pair<std::optional<QString>, std::optional<QString>>;

    struct Failures {
        int count = 0;
        Instant last;
    };

    static Source deskOf(const QString& name, const QString& address) { return {name.toCaseFolded(), address}; }
    std::chrono::seconds waitFor(const Source& source, int freeTries, Instant now) const;

    std::map<Source, Failures> m_failures;
    std::set<Source> m_knownDesks;
};

} // namespace muster::site
