muster_program(muster-radio PRECOMPILE QT
    PRIVATE muster_app_common muster_radio)
