muster_program(muster-radio PRECOMPILE QT
    SOURCES main.cpp regroup_commands.cpp run_command.cpp show_command.cpp
    PRIVATE muster_app_common muster_radio)
