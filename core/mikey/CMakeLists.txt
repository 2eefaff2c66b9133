muster_library(mikey PRECOMPILE STD
    SOURCES derivations.cpp explanation.cpp i_message.cpp key_parameters.cpp key_set.cpp keys.cpp message_text.cpp
        opener.cpp protected_payload.cpp sealer.cpp srtp_keys.cpp uid.cpp
    PUBLIC muster_crypto)
