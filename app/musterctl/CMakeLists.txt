muster_program(musterctl PRECOMPILE QT
    SOURCES audit_command.cpp change.cpp delivery_wait.cpp drill.cpp drill_command.cpp drill_observer.cpp
            emergency_command.cpp emergency_text.cpp group_command.cpp import_command.cpp inspect_command.cpp
            key_command.cpp lost_radio.cpp main.cpp plan_command.cpp radio_check.cpp regroup_command.cpp
            site_command.cpp site_link.cpp status_text.cpp user_command.cpp
    PRIVATE muster_api muster_app_common muster_documents muster_mikey muster_sheets muster_site muster_training)
