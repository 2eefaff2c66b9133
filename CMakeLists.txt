cmake_minimum_required(VERSION 3.25)
project(Muster VERSION 0.1.0 LANGUAGES C CXX)

option(MUSTER_TESTS "Build the tests" OFF)
set(MUSTER_SANITIZE "" CACHE STRING "What -fsanitize takes, such as address,undefined")
option(MUSTER_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
        CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold HAVE_MOLD)
if(HAVE_MOLD)
    add_link_options(-fuse-ld=mold)
endif()
add_link_options(LINKER:-z,relro,-z,now,--as-needed)
if(MUSTER_SANITIZE)
    add_compile_options(-fsanitize=${MUSTER_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
    if(MUSTER_SANITIZE STREQUAL thread)
        add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
    endif()
    add_link_options(-fsanitize=${MUSTER_SANITIZE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Sql Widgets Svg)

# What every target of ours is compiled with. PRECOMPILE takes STD, QT or WIDGETS: the headers to precompile.
function(muster_configure target)
    cmake_parse_arguments(ARG "MOC" "PRECOMPILE" "" ${ARGN})
    target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/core ${PROJECT_SOURCE_DIR})
    target_compile_definitions(${target} PRIVATE QT_DISABLE_DEPRECATED_BEFORE=0x060400 QT_NO_FOREACH)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast -Wnon-virtual-dtor
        -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2 -Wno-missing-field-initializers
        -fstack-protector-strong
        # GCC 12 reports overlaps in std::string that are not there (GCC bug 105329), and takes the sources of a
        # joined unit for headers.
        "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-subobject-linkage>"
        # GCC collects its garbage only beyond this many kilobytes, which saves it a tenth of its time.
        $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=786432>
        $<$<BOOL:${MUSTER_WERROR}>:-Werror>)
    set_target_properties(${target} PROPERTIES AUTOMOC ${ARG_MOC})
    if(ARG_PRECOMPILE)
        set(headers <algorithm> <array> <chrono> <functional> <map> <memory> <optional> <span> <string> <vector>)
        if(NOT ARG_PRECOMPILE STREQUAL "STD")
            list(APPEND headers <QDateTime> <QHash> <QJsonArray> <QJsonObject> <QObject> <QSet> <QString>)
        endif()
        if(ARG_PRECOMPILE STREQUAL "WIDGETS")
            list(APPEND headers <QAbstractItemView> <QBoxLayout> <QDialog> <QLabel> <QPainter> <QPushButton>)
        endif()
        target_precompile_headers(${target} PRIVATE ${headers})
    endif()
endfunction()

# A target that lists no SOURCES has all that are in its folder and below.
macro(muster_find_sources)
    if(NOT ARG_SOURCES)
        file(GLOB_RECURSE ARG_SOURCES CONFIGURE_DEPENDS *.cpp *.h)
    endif()
endmacro()

# muster_library(NAME [MOC] [PRECOMPILE set] [SOURCES ...] [PUBLIC libraries...] [PRIVATE libraries...])
function(muster_library name)
    cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
    muster_find_sources()
    add_library(muster_${name} STATIC ${ARG_SOURCES})
    muster_configure(muster_${name} ${ARG_UNPARSED_ARGUMENTS})
    target_link_libraries(muster_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# muster_program(NAME [MOC] [PRECOMPILE set] [SOURCES ...] PRIVATE libraries...)
function(muster_program name)
    cmake_parse_arguments(ARG "" "" "SOURCES;PRIVATE" ${ARGN})
    muster_find_sources()
    add_executable(${name} ${ARG_SOURCES})
    muster_configure(${name} ${ARG_UNPARSED_ARGUMENTS})
    target_link_libraries(${name} PRIVATE ${ARG_PRIVATE})
endfunction()

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(installer)

if(MUSTER_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
