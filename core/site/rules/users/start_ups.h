#pragma once

#include "site/ledger/change.h"

/// The record of how far each radio got since power-on, so that one which is turned away shows. An empty client ID
/// stands for a handset that has yet to name itself. None of these may be called while a `Change` is open.
namespace muster::site {

/// Passing a step also clears a refusal at that step.
void noteStep(Ledger& ledger, const UserId& user, const QString& clientId, StartUpStep step);

/// The error's hint is shown as the remedy. `dialect` is the one that the form of the request points to.
void noteRefusal(Ledger& ledger, const UserId& user, const QString& clientId, StartUpStep step, const Error& error,
                 std::optional<Dialect> dialect = {});

/// The handset that had yet to name itself has turned out to be this one.
void nameStartUp(Ledger& ledger, const UserId& user, const QString& clientId);

void forgetStartUpsOf(Change& change, const UserId& user);

} // namespace muster::site
