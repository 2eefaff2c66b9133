muster_program(muster-radio PRECOMPILE QT
    SOURCES group_commands.cpp group_names.cpp main.cpp regroup_commands.cpp run_command.cpp show_command.cpp
        signalling_commands.cpp visiting_radio.cpp voice_commands.cpp
    PRIVATE muster_app_common muster_radio)
