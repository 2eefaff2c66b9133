#pragma once

#include "transport/certificates.h"

#include <memory>

struct ssl_st;

namespace muster::tests {

/// A blocking TLS connection on loopback that sends exactly what it is told. It shares no I/O with the endpoints.
class RawPeer {
public:
    /// Connects to 127.0.0.1.
    explicit RawPeer(std::uint16_t port);
    ~RawPeer();
    RawPeer(const RawPeer&) = delete;
    RawPeer& operator=(const RawPeer&) = delete;

    /// Each call is at least one TLS record of its own.
    void send(std::string_view data);
    /// Up to and including `end`, or all that came before the connection closed.
    std::string receiveThrough(std::string_view end);
    std::string receiveAll();
    void sayGoodbye();
    std::string protocol() const;

private:
    friend class RawListener;
    RawPeer(int socket, ssl_st* session);

    int m_socket;
    ssl_st* m_session;
};

class RawListener {
public:
    explicit RawListener(transport::Credentials credentials);
    ~RawListener();
    RawListener(const RawListener&) = delete;
    RawListener& operator=(const RawListener&) = delete;

    std::uint16_t port() const;
    RawPeer accept();
    bool hasWaitingConnection() const;

private:
    transport::Credentials m_credentials;
    int m_socket;
};

/// Holds a port of 127.0.0.1 on which nobody listens.
class DeadPort {
public:
    DeadPort();
    ~DeadPort();
    DeadPort(const DeadPort&) = delete;
    DeadPort& operator=(const DeadPort&) = delete;

    std::uint16_t port() const;

private:
    int m_socket;
};

} // namespace muster::tests
