muster_library(radio PRECOMPILE QT
    SOURCES capabilities.cpp configuration.cpp fleet.cpp group_watch.cpp inbox.cpp keyring.cpp keyring_groups.cpp keyring_signalling.cpp
        link.cpp link_messages.cpp radio_locks.cpp radio_state.cpp ramp.cpp regroup_wishes.cpp state_file.cpp state_json.cpp stored_keyring.cpp
        terminal.cpp voice.cpp
    PUBLIC muster_client muster_media muster_platform)
