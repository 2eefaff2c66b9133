muster_library(client PRECOMPILE QT
    SOURCES affiliations.cpp client_messages.cpp kms_client.cpp node_list.cpp protected_body.cpp regroup_request.cpp server_message.cpp
        service_authorisation.cpp sip_peer.cpp stamps.cpp subscription.cpp token_source.cpp xcap_fetch.cpp
    PUBLIC muster_documents muster_media muster_mikey muster_model muster_transport)
