muster_program(musterctl PRECOMPILE QT
    SOURCES
        audit_command.cpp backup_commands.cpp change.cpp connection_test.cpp delivery_wait.cpp drill.cpp
        drill_command.cpp drill_observer.cpp emergency_command.cpp emergency_text.cpp group_command.cpp
        handsets_command.cpp
        identity_provider_command.cpp import_command.cpp inspect_command.cpp interworking_command.cpp key_command.cpp
        kms_command.cpp lost_radio.cpp main.cpp node_command.cpp operator_command.cpp option_values.cpp
        partner_command.cpp plan_command.cpp radio_check.cpp regroup_command.cpp report_command.cpp report_text.cpp
        routes_command.cpp settings_commands.cpp signalling_commands.cpp sip_core_command.cpp site_command.cpp
        site_link.cpp status_text.cpp typesetter.cpp upstream_command.cpp user_command.cpp
        sign_in_commands.cpp
    PRIVATE muster_api muster_app_common muster_documents muster_mikey muster_reports muster_sheets
            muster_site muster_training)

include(GNUInstallDirs)
file(RELATIVE_PATH private_programs ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/muster)
target_compile_definitions(musterctl PRIVATE MUSTER_PRIVATE_PROGRAMS="${private_programs}")
add_dependencies(musterctl muster-typeset)
