#pragma once

#include "transport/limits.h"

namespace muster::transport::detail {

/// A token bucket for the requests of one connection.
class RequestAllowance {
public:
    explicit RequestAllowance(limits::Rate rate) : m_rate(rate), m_left(rate.burst) {}

    /// Whether one more request may be served now.
    bool take();

private:
    limits::Rate m_rate;
    double m_left;
    std::chrono::steady_clock::time_point m_counted = std::chrono::steady_clock::now();
};

/// One connection's part of `limits::unfinishedMessages`.
class MemoryAllowance {
public:
    /// `total` is shared with the other connections, and must outlive this.
    explicit MemoryAllowance(std::size_t& total) : m_total(total) {}
    ~MemoryAllowance() { m_total -= m_share; }
    MemoryAllowance(const MemoryAllowance&) = delete;
    MemoryAllowance& operator=(const MemoryAllowance&) = delete;

    /// Notes how much the connection holds now. Throws `Throttled` if that is more than there is room for.
    void hold(std::size_t octets);

private:
    std::size_t& m_total;
    std::size_t m_share = 0;
};

} // namespace muster::transport::detail
