include(GNUInstallDirs)

set(programs muster musterd musterctl muster-radio)
set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS ${programs})
install(TARGETS muster-typeset DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/muster)

# Each program writes its own manual page and answers the shell's questions, so neither can fall behind its commands.
foreach(program IN LISTS programs)
    set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1)
    set(endings ${CMAKE_CURRENT_SOURCE_DIR}/man/${program}.roff ${CMAKE_CURRENT_SOURCE_DIR}/man/common.roff)
    add_custom_command(OUTPUT ${page}
        COMMAND ${program} __manual > ${page}.head
        COMMAND ${CMAKE_COMMAND} -E cat ${page}.head ${endings} > ${page}
        DEPENDS ${program} ${endings}
        VERBATIM)
    list(APPEND pages ${page})

    install(FILES completion/muster.bash DESTINATION ${data}/bash-completion/completions RENAME ${program})
    install(FILES completion/muster.fish DESTINATION ${data}/fish/vendor_completions.d RENAME ${program}.fish)
endforeach()
add_custom_target(manual_pages ALL DEPENDS ${pages})
install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion/muster.zsh DESTINATION ${data}/zsh/site-functions RENAME _muster)

install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${data}/doc/muster)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${data}/doc/muster)

install(FILES desktop/org.example.Muster.desktop DESTINATION ${data}/applications)
install(FILES desktop/org.example.Muster.metainfo.xml DESTINATION ${data}/metainfo)
install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/muster.svg DESTINATION ${data}/icons/hicolor/scalable/apps)

# The units name their programs by whole paths, which are known only once `cmake --install` has its prefix.
install(CODE "
    cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_PREFIX NORMALIZE OUTPUT_VARIABLE prefix)
    foreach(program musterd musterctl)
        set(\${program} \"${CMAKE_INSTALL_BINDIR}/\${program}\")
        cmake_path(ABSOLUTE_PATH \${program} BASE_DIRECTORY \"\${prefix}\")
    endforeach()
    file(READ \"${CMAKE_CURRENT_SOURCE_DIR}/systemd/limits.conf\" limits)
    foreach(unit musterd.service muster-backup.service)
        configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/systemd/\${unit}.in\"
            \"${CMAKE_CURRENT_BINARY_DIR}/\${unit}\" @ONLY)
    endforeach()")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/musterd.service ${CMAKE_CURRENT_BINARY_DIR}/muster-backup.service
    systemd/muster-backup.timer DESTINATION lib/systemd/system)
install(FILES systemd/sysusers.conf DESTINATION lib/sysusers.d RENAME muster.conf)

include(debian/package.cmake)
