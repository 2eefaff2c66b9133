find_package(Boost 1.81 REQUIRED)
pkg_check_modules(OSIP REQUIRED IMPORTED_TARGET libosip2)

muster_library(transport PRECOMPILE STD
    SOURCES
        addresses.cpp certificate_checks.cpp port_claim.cpp server_identity.cpp
        certificates.cpp headers.cpp http_client.cpp http_message.cpp http_server.cpp mime.cpp network.cpp
        sip_dialog.cpp sip_endpoint.cpp sip_fields.cpp sip_message.cpp trust.cpp url.cpp
        detail/event_loop.cpp detail/http_client_connection.cpp detail/http_server_connection.cpp
        detail/http_wire.cpp detail/link.cpp detail/pem.cpp detail/sip_connection.cpp detail/sip_grammar.cpp
        detail/sip_reader.cpp detail/socket.cpp detail/syntax.cpp detail/system.cpp detail/tls_context.cpp
        detail/tls_stream.cpp detail/datagram_socket.cpp detail/sip_channel.cpp detail/sip_channels.cpp
        detail/sip_flow.cpp detail/allowance.cpp
    PUBLIC muster_crypto
    PRIVATE Boost::headers OpenSSL::SSL PkgConfig::OSIP Threads::Threads)
