#pragma once

#include "base/clock.h"

#include <QString>

#include <chrono>
#include <cstdint>
#include <functional>
#include <span>

class QObject;

namespace muster::platform {

/// First in every program: no core dumps, and new files are private to their owner.
void protectProcess();

/// As far as the process may. Each radio is a socket, and the usual soft limit is 1,024.
void raiseOpenFileLimit();

/// Calls `handler` from the event loop of `context` on SIGTERM or SIGINT. Once in a process.
void onTermination(QObject* context, std::function<void()> handler);

/// Says whether a socket that some library owns can be read, or if asked written, within that time.
bool awaitSocket(int socket, bool orWritable, std::chrono::milliseconds patience);

/// To the second, with the time that the machine has been suspended.
Uptime machineUptime();

/// Zeroes memory in a way that the compiler cannot drop, for the layers that may not use `crypto`.
void wipeMemory(std::span<std::uint8_t> bytes);

/// The name of the system account that runs this process, and under sudo that of the person too. The person is only the
/// environment's claim, so the account is always there.
QString accountName();
/// "alice (sudo as musterd)"
QString nameUnderSudo(const QString& person, const QString& account);

} // namespace muster::platform
