#pragma once

#include "app/musterctl/site_link.h"

namespace muster::app {

/// For `DeliveryWait::until`: the answers that connected radios owe about these groups, in words; or nothing.
QString answersOwed(const SiteLink& site, const QStringList& groups);

/// What `--wait SECONDS` asks for.
class DeliveryWait {
public:
    static Parameter parameter();

    /// Throws `WrongCall` for a bad number, so make this before changing anything.
    explicit DeliveryWait(const Arguments& arguments);

    bool isWanted() const { return m_limit.has_value(); }
    /// Asks again and again until `outstanding` is empty, or says that the time ran out "with" what it gave last.
    ExitStatus until(const std::function<QString()>& outstanding) const;
    /// Until no connected radio owes an answer about these groups.
    ExitStatus untilAnswered(const SiteLink& site, const QStringList& groups) const;

private:
    std::optional<std::chrono::milliseconds> m_limit;
};

} // namespace muster::app
