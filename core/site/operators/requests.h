#pragma once

#include "api/call.h"
#include "site/kms/kms.h"
#include "site/operators/board.h"
#include "site/serving/workers.h"

namespace muster::site {

struct Operator {
    QString name;
    Role role = Role::Viewer;
};

/// What operators' requests work with.
struct RequestContext {
    Ledger& ledger;
    Board& board;
    std::function<Kms&()> kms;
    Workers& workers;
    bool serving = false;
};

/// The one way in for the console, `musterctl` and HTTPS: finds the request's row, checks the right, and runs it.
void serveOperator(const RequestContext& context, const Operator& caller, const api::Call& call,
                   const api::AnswerCallback& done);

} // namespace muster::site
