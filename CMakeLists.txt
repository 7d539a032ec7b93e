cmake_minimum_required(VERSION 3.25)
project(Cascade VERSION 0.1.0 LANGUAGES CXX
    DESCRIPTION "A formula workbook for Power Fx and Power Query M")

option(CASCADE_GUI "Build the desktop program" ON)
option(CASCADE_TESTS "Build the tests" ON)
option(CASCADE_BENCHMARKS "Build the benchmarks" OFF)
option(CASCADE_ASSERTIONS "Check the invariants in a release build too" OFF)
option(CASCADE_FUZZERS "Build the fuzzer, which needs the preset 'sanitize'" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE -O2)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(NOT CASCADE_ASSERTIONS)
    add_compile_definitions($<$<CONFIG:Release>:NDEBUG>)
endif()
# Designated initialisers leave members at their defaults on purpose.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
# When it optimises, GCC 12 sees overlapping and overlong copies in plain uses of std::string (its
# bug 105329), the latter where <string> is precompiled.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    set(false_alarms -Wno-restrict -Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread)
    add_compile_options("$<$<CONFIG:Release,RelWithDebInfo>:${false_alarms}>")
endif()
# Copying a Value in one vector stalls the processor, which has just written it as two words.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    add_compile_options(-fno-tree-slp-vectorize)
endif()
# Qt's `slots` macro would take the name that lists and records use.
add_compile_definitions(QT_NO_KEYWORDS)
# moc cannot parse the <concepts> of libstdc++, so it is told that the header was read already.
set(CMAKE_AUTOMOC_MOC_OPTIONS -D_GLIBCXX_CONCEPTS)
# No header is generated, so moc need not wait for the libraries.
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # With a base folder, every checkout on a machine shares one cache. The sloppiness lets it
    # cache what is compiled with a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER
        ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
        CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
        ${CCACHE_PROGRAM})
endif()
find_program(MOLD_PROGRAM mold)
if(MOLD_PROGRAM)
    add_link_options(-fuse-ld=mold)
endif()
add_link_options(LINKER:--as-needed)

include(GNUInstallDirs)
include(engine/packaging/CascadeDependencies.cmake)

# Adds a static library made of every source under the given folders. The current folder is its
# include root, so a target can include only from itself and from what it links.
function(cascade_library name)
    list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE source_patterns)
    list(TRANSFORM ARGN APPEND /*.h OUTPUT_VARIABLE header_patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${source_patterns} ${header_patterns})
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(${name} STATIC ${sources})
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE CXX)
    # Reading these again for every source would take a quarter of the build's time.
    target_precompile_headers(${name} PRIVATE <algorithm> <array> <atomic> <chrono> <cmath>
        <filesystem> <functional> <map> <memory> <mutex> <optional> <ranges> <set> <span> <string>
        <unordered_map> <unordered_set> <variant> <vector> <fmt/format.h>)
    target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
endfunction()

add_subdirectory(formulas)
add_subdirectory(engine)
# The programs alone, without the tests.
add_custom_target(programs DEPENDS cascade)
if(CASCADE_GUI)
    add_subdirectory(gui)
endif()
if(CASCADE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
include(engine/packaging/Install.cmake)
