#pragma once

#include "app/musterctl/site_link.h"

namespace muster::app {

/// What `--wait SECONDS` asks for.
class DeliveryWait {
public:
    static Parameter parameter();

    /// Throws `WrongCall` for a bad number, so make this before changing anything.
    explicit DeliveryWait(const Arguments& arguments);

    bool isWanted() const { return m_limit.has_value(); }
    /// Returns once no connected radio owes an answer about these groups, or says that the time ran out.
    ExitStatus untilAnswered(const SiteLink& site, const QStringList& groups) const;

private:
    std::optional<std::chrono::milliseconds> m_limit;
};

} // namespace muster::app
