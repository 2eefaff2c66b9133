#pragma once

#include "api/requests/operator_requests.h"
#include "api/requests/user_requests.h"
#include "site/operators/requests/requests.h"

/// The requests about accounts that need more than a view or a change: a sign-in, or a hash from the pool.
namespace muster::site {

void answerSelf(const Invocation& in, const api::OperatorSelf& request);
void answerSignOut(const Invocation& in, const api::OperatorSignOut& request);
void answerOperatorList(const Invocation& in, const api::OperatorList& request);
void answerOperatorAdd(const Invocation& in, const api::OperatorAdd& request);
void answerOperatorChange(const Invocation& in, const api::OperatorChange& request);
void answerUserPassword(const Invocation& in, const api::UserPassword& request);
void answerOwnPassword(const Invocation& in, const api::OperatorPassword& request);

} // namespace muster::site
