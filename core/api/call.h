#pragma once

#include "api/private_file.h"
#include "base/attempt.h"
#include "model/states.h"

#include <QJsonObject>

#include <functional>

namespace muster::api {

enum class Effect {
    Query,
    /// One transaction with an audit row. It can be previewed.
    Change,
    /// A query that may be answered later.
    Wait,
};

/// What every request type says of itself. The name is also its HTTPS route and its action in the audit log.
struct Route {
    const char* name;
    Role role;
    Effect effect;
};

/// A request on its way, with its type forgotten.
struct Call {
    QString name;
    QJsonObject arguments;
    /// Work it out and report it, but change nothing.
    bool preview = false;
    /// A request's `files`: secrets, such as a passphrase, which travel beside the JSON.
    std::vector<PrivateFile> files;
    /// A change that is sent again with the same ID acts once, and gets the same answer.
    QString id;
    /// The basis from an earlier preview: see `Report`. Sent with a new preview, it makes the site say what has
    /// changed.
    QString basis;
    /// Not sent.
    Effect effect = Effect::Query;
};

struct Answer {
    QJsonValue json;
    std::vector<PrivateFile> files;
};

/// Called once, on any thread.
using AnswerCallback = std::function<void(const Outcome<Answer>&)>;

} // namespace muster::api
