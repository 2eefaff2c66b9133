muster_program(musterctl PRECOMPILE QT
    PRIVATE muster_api muster_app_common muster_documents muster_mikey muster_reports muster_sheets
            muster_site muster_training)

include(GNUInstallDirs)
file(RELATIVE_PATH private_programs ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/muster)
target_compile_definitions(musterctl PRIVATE MUSTER_PRIVATE_PROGRAMS="${private_programs}")
add_dependencies(musterctl muster-typeset)
