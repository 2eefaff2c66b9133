#pragma once

#include "model/owed.h"
#include "site/ledger/change.h"

/// The only ways in which a holding moves.
namespace muster::site {

/// To be committed before the message leaves, so that the record of who may hold a key never falls short. A key that
/// the radio has answered for keeps its state while it is sent again.
void markSent(Change& change, RadioNumber radio, const Owed& owed);

/// What the radio has answered no longer counts, and the key goes again.
void markOutdated(Change& change, Holding holding);

/// A radio may have lost its keys while it was away. So its earlier answers no longer count for the groups that wait
/// for its user and are not among those that it has `asked` for, nor for the seeds that rest on their keys.
void markUnasked(Change& change, const Radio& radio, const QSet<GroupId>& asked);

/// The radio has said that it holds no group key, so none of its earlier answers counts for a group or a regroup.
void markWiped(Change& change, const Radio& radio);

/// Unless the radio confirms, its keys are only acknowledged and its withdrawals unproven.
void markAccepted(Change& change, RadioNumber radio, const Owed& owed);
/// A radio that does not confirm keeps an earlier 200 where the refusal is no sign that it has lost the key.
void markRefused(Change& change, RadioNumber radio, const Owed& owed, const Reason& reason);
/// Passing confirms the key, whatever the radio has declared. Failing rejects it. Neither undoes a refusal.
void markChecked(Change& change, RadioNumber radio, KeyNumber number, int round, bool passed);

} // namespace muster::site
