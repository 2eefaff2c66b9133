#pragma once

#include "tests/system/child_process.h"

namespace muster::tests {

/// Somebody else's program, from the search path or /usr/sbin, in a process group of its own. That group never outlives
/// this object. Throws if the program is not installed.
class OutsideProgram {
public:
    OutsideProgram(const QString& program, const QStringList& arguments, const QString& folder = {});
    ~OutsideProgram();
    OutsideProgram(const OutsideProgram&) = delete;
    OutsideProgram& operator=(const OutsideProgram&) = delete;

    bool isRunning() const { return m_process.state() != QProcess::NotRunning; }
    /// Runs the event loop until it has ended, so that a site in this process can answer it.
    Finished finish();

private:
    QProcess m_process;
    qint64 m_group = 0;
};

/// What it wrote to standard output. Throws, with all that it said, unless it succeeds.
QString outputOf(const QString& program, const QStringList& arguments, const QString& folder = {});

/// One that nothing listens on at 127.0.0.1, and that no other test gets.
quint16 freeLoopbackPort();

} // namespace muster::tests
