#pragma once

#include "model/site_state.h"

namespace muster {

/// What one message must carry to make a radio match the site. Commands only change these answers; delivery acts on
/// them, the same way for a first delivery, a retry, a late entry or a restart.
struct Owed {
    /// Keys that the radio should hold.
    QList<KeyNumber> give;
    /// Keys that it was sent, should not hold, and has not yet said that it dropped.
    QList<KeyNumber> withdraw;
    /// Differs when the same keys must be sent again, in a later edition.
    int editions = 0;
    /// The receiver takes one message as the whole truth about a group, so no dialect may split it or hold a part back.
    bool isIndivisible = false;

    bool isEmpty() const { return give.isEmpty() && withdraw.isEmpty(); }
    bool operator==(const Owed&) const = default;
};

/// The key was sent to the radio, or exported for its user, and the radio has not proved that it dropped it.
bool mayStillHold(const SiteState& state, const Radio& radio, const Key& key);

/// The radio may still hold the key, and has yet to answer its withdrawal. An unproven answer ends that too, until the
/// holding is marked as outdated.
bool isYetToBeTold(const SiteState& state, const Radio& radio, const Key& key);

/// The radio's holding, unless that is of an earlier edition of the key or has been withdrawn.
const Holding* holdingInForce(const SiteState& state, const Key& key, RadioNumber radio);

/// For a member: the live GMKs (no floor key if it is receive-only), and a revocation of each revoked one that this
/// radio was sent; also of each retired one, unless the radio confirms and so drops superseded keys by itself. Others
/// are owed nothing, since a revocation carries the real key. The same holds for a temporary group, and for the owner
/// of a MuSiK.
Owed owedInGroup(const SiteState& state, const Radio& radio, const KeyOwner& owner);

/// The regroup's key, or else the withdrawal of all that the radio knows of it. Nothing while the radio has yet to take
/// the GMK that a seed rests on.
Owed owedInRegroup(const SiteState& state, const Radio& radio, const Regroup& regroup);

/// The GMKs and MuSiKs of groups that the user has left. Its profile tells the radio to drop them.
Owed owedByProfile(const SiteState& state, const Radio& radio);

/// One of the keys that the radio should hold must go to it again, whatever it has been told on this connection.
bool mustBeSentAgain(const SiteState& state, RadioNumber radio, const Owed& owed);

/// A radio check has been asked for under this key, and the radio, having answered for the key, has yet to answer that.
bool owesCheck(const SiteState& state, const Radio& radio, const Key& key);

/// The radio has told us that it cannot derive this regroup's key.
bool lacksSeeds(const Radio& radio, const Regroup& regroup);

/// What the radio answered about a live key no longer says what it holds: the key's times have changed since, or the
/// site is on hold.
bool isOutdated(const SiteState& state, const Holding& holding);

} // namespace muster
