#pragma once

namespace muster::app {

/// From now on, log messages go to standard error as one line each, with no control characters. Under systemd a line
/// starts with its syslog priority, and elsewhere with the time.
void logForJournal();

/// Also logs a line for each row of the audit log.
void logChangesToo();

} // namespace muster::app
