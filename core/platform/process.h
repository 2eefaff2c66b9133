#pragma once

#include <QString>

#include <cstdint>
#include <functional>
#include <span>

class QObject;

namespace muster::platform {

/// First in every program: no core dumps, and new files are private to their owner.
void protectProcess();

/// Calls `handler` from the event loop of `context` on SIGTERM or SIGINT. Once in a process.
void onTermination(QObject* context, std::function<void()> handler);

/// Zeroes memory in a way that the compiler cannot drop, for the layers that may not use `crypto`.
void wipeMemory(std::span<std::uint8_t> bytes);

/// The name of the system account that runs this process.
QString accountName();

} // namespace muster::platform
