#pragma once

#include "tests/site/random_shift.h"

namespace muster::tests {

/// Compares what the site said at the last moment of a shift with what the radios can really do, by talking and
/// listening with the keys that they hold.
class ShiftChecks {
public:
    /// Each way in which the two disagree.
    QStringList faultsOf(RandomShift& shift);

    /// Each way in which the history of some moment differs from the status that the site gave then.
    static QStringList faultsOfHistory(RandomShift& shift);

    /// How often each kind of case has come up, in all shifts so far. Every kind is listed.
    const std::map<QString, int>& exercised() const { return m_exercised; }

private:
    /// One packet from a device that is not lost.
    struct Talk {
        enum class From { RadioOnLine, RadioOffLine, HandsetOnLine, HandsetOffLine, Export };

        UserId user;
        From from = From::RadioOnLine;
        GroupId group;
        Bytes packet;
    };

    void checkKeysHeld(const api::GroupStatus& group);
    void checkConfirmedRadiosHear(const api::GroupStatus& group);
    void checkUnconfirmedHaveCause(const api::GroupStatus& group);
    std::vector<Talk> everybodysTalk() const;
    void checkLostRadio(const RandomShift::Loss& loss, const std::vector<Talk>& talks);
    void noteHeardStraggler(const Talk& talk);
    const api::MemberStatus* memberIn(const GroupId& group, const UserId& user) const;
    void note(const char* kind, bool happened = true) { m_exercised.at(kind) += happened ? 1 : 0; }

    RandomShift* m_shift = nullptr;
    QStringList m_faults;
    std::map<QString, int> m_exercised{{"a confirmed radio hears", 0},
                                       {"a confirmed radio hears while off", 0},
                                       {"a confirmed radio hears with a wrong clock", 0},
                                       {"a confirmed radio hears while a key waits", 0},
                                       {"a confirmed radio hears a regroup", 0},
                                       {"a member's second radio hears", 0},
                                       {"a radio is rejected for its clock", 0},
                                       {"a wiped radio is pending in an explicit group", 0},
                                       {"a locked-out radio cannot hear", 0},
                                       {"a deleted radio cannot hear", 0},
                                       {"a lost radio hears a radio that is off", 0},
                                       {"a lost radio hears the handset", 0},
                                       {"a lost radio hears an export", 0},
                                       {"a lost radio hears a former member", 0}};
};

} // namespace muster::tests
