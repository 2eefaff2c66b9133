find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

muster_library(test_support PRECOMPILE QT
    SOURCES support/runner.cpp support/seeded_random.cpp support/shared_files.cpp support/test_postgres.cpp
    PUBLIC muster_crypto muster_model Qt6::Test)
target_compile_definitions(muster_test_support PRIVATE MUSTER_SHARED_DIR="${PROJECT_SOURCE_DIR}/../shared")

# Makes CTest show what was skipped for lack of ../shared. If only some cases of a class read that folder, they are also
# run as a test of their own, STEM_shared, so that their being skipped hides no result of the others.
function(muster_report_skips program stem source)
    file(READ ${source} text)
    string(REGEX MATCHALL "[A-Za-z0-9]+\\(\\)[ \n]*{[ \n]*SKIP_WITHOUT_SHARED_FILES" cases "${text}")
    if(NOT cases)
        return()
    endif()
    list(TRANSFORM cases REPLACE "\\(.*" "")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    set(test ${stem})
    if(NOT "initTestCase" IN_LIST cases)
        set(test ${stem}_shared)
        add_test(NAME ${test} COMMAND ${program} ${stem} ${cases})
    endif()
    set_tests_properties(${test} PROPERTIES TIMEOUT 600 LABELS ${program}
        SKIP_REGULAR_EXPRESSION "shared, which is absent")
endfunction()

# muster_tests(NAME [PRECOMPILE set] [MAIN file] SOURCES ... PRIVATE libraries...) builds one executable.
# Each source named *_test.cpp holds one test class, and becomes one CTest test.
function(muster_tests name)
    cmake_parse_arguments(ARG "" "PRECOMPILE;MAIN" "SOURCES;PRIVATE" ${ARGN})
    if(NOT ARG_MAIN)
        set(ARG_MAIN ${PROJECT_SOURCE_DIR}/tests/support/main.cpp)
    endif()
    if(NOT ARG_PRECOMPILE)
        set(ARG_PRECOMPILE QT)
    endif()
    muster_program(${name} MOC PRECOMPILE ${ARG_PRECOMPILE}
        SOURCES ${ARG_MAIN} ${ARG_SOURCES}
        PRIVATE muster_test_support ${ARG_PRIVATE})
    target_precompile_headers(${name} PRIVATE <QTest>)
    # Tests spend their time in the libraries, and compile in half the time this way.
    target_compile_options(${name} PRIVATE -O0)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
    list(FILTER ARG_SOURCES INCLUDE REGEX "_test\\.cpp$")
    foreach(source IN LISTS ARG_SOURCES)
        cmake_path(GET source STEM stem)
        add_test(NAME ${stem} COMMAND ${name} ${stem})
        set_tests_properties(${stem} PROPERTIES TIMEOUT 600 LABELS ${name})
        muster_report_skips(${name} ${stem} ${source})
    endforeach()
endfunction()

add_subdirectory(bench)
add_subdirectory(crypto)
add_subdirectory(documents)
add_subdirectory(fuzz)
add_subdirectory(handset)
add_subdirectory(installer)
add_subdirectory(interop)
add_subdirectory(model)
add_subdirectory(promises)
add_subdirectory(radio)
add_subdirectory(reports)
add_subdirectory(sheets)
add_subdirectory(site)
add_subdirectory(store)
add_subdirectory(system)
add_subdirectory(transport)
add_subdirectory(ui)
