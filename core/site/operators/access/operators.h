#pragma once

#include "api/requests/operator_requests.h"
#include "site/ledger/change.h"
#include "site/rules/users/passwords.h"

/// The rules for operators. `password` is null where none is set, and in a preview only stands in for one.
namespace muster::site {

void addOperator(Change& change, const api::OperatorAdd& request, const PasswordHash* password);
void changeOperator(Change& change, const api::OperatorChange& request, const PasswordHash* password);
void removeOperator(Change& change, const api::OperatorRemove& request);

} // namespace muster::site
