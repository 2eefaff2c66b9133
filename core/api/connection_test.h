#pragma once

#include "api/views.h"
#include "base/error.h"

namespace muster::api {

struct TestStep {
    /// What was tried, in a few words.
    QString step;
    bool passed = false;
    /// Sentences: what was found, or what is wrong and what to do.
    QString detail;

    void fields(auto& field)
    {
        field("step", step);
        field("passed", passed);
        field("detail", detail);
    }
};

/// The result of trying an outside system, step by step, up to the first that failed.
struct ConnectionTest {
    bool passed = true;
    QList<TestStep> steps;

    void pass(const QString& step, const QString& detail) { steps.append({step, true, detail}); }
    void fail(const QString& step, const Error& error)
    {
        passed = false;
        steps.append({step, false, error.what()});
    }

    /// For a request that saves only what has passed. Throws `Refused`, with the step that failed.
    void requirePassed(const std::string& hint = {}) const
    {
        if (!passed) {
            const TestStep& last = steps.last();
            throw Error(ErrorCode::Refused,
                        QString("Nothing is changed. %1: %2").arg(last.step, last.detail).toStdString(), hint);
        }
    }

    void fields(auto& field)
    {
        field("passed", passed);
        field("steps", steps);
    }
};

} // namespace muster::api
