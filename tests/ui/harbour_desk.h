#pragma once

#include "radio/fleet.h"
#include "tests/ui/desk.h"

namespace muster::tests {

/// A desk with a small site open, whose radios hold their keys, but for Medic 2's, which is off.
///
///     Fire        Engine 1, Engine 2
///     EMS         Medic 1, Medic 2
///     Police      Patrol 1, Patrol 2
///     Mutual Aid  preconfigured: all but Patrol 2
///     Coast       preconfigured: Engine 1
class HarbourDesk : public Desk {
public:
    static constexpr const char* passphrase = "low tide at noon";

    HarbourDesk();

    void switchOn(const QString& user);
    void switchOff(const QString& user);
    /// From now on the radio refuses every new key, since it cannot store it.
    void breakStorage(const QString& user);
    void alert(const QString& user, const QString& group);
    radio::RadioState radio(const QString& user) const;
    /// The ID of the key that the radio would talk with in the group or regroup of this name; empty if it has none.
    QString keyOn(const QString& user, const QString& group) const;

    /// Ctrl+R, each party typed and ticked, the name, Enter. Returns once the board shows it.
    void regroup(const QString& name, const QStringList& parties);
    /// The board's member table, as "Engine 1 | Confirmed".
    QStringList states() const;

private:
    void makeSite();

    std::optional<radio::Fleet> m_fleet;
};

} // namespace muster::tests
