#pragma once

#include "api/call.h"
#include "site/operators/access/caller.h"

namespace muster::site {

/// What a caller is told who has lost a reply, or a race with another operator.

/// In a receipt: the answer had files, which are not kept.
inline constexpr const char* filesGivenField = "files_given";

/// Empty unless the call has an ID. The same ID from another operator, or with other arguments, is another request.
QString receiptFor(const Caller& caller, const api::Call& call);

/// The answer that was given the first time, if the change has been made. Throws `Conflict` if that had files.
std::optional<api::Answer> earlierAnswer(Ledger& ledger, const Caller& caller);

/// In place of a refusal: the earlier answer, if a repeat has overtaken this request; or the same refusal, with what
/// another operator has just done to what it names.
Outcome<api::Answer> explained(Ledger& ledger, const Caller& caller, const QJsonObject& arguments,
                               const Error& refusal);

} // namespace muster::site
