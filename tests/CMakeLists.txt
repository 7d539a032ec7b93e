if(CASCADE_BENCHMARKS)
    add_subdirectory(benchmarks)
endif()

find_package(Qt6 REQUIRED COMPONENTS Test)
find_package(rapidcheck REQUIRED)

# Optimising the tests' own code would take longer than it saves.
set(CMAKE_CXX_FLAGS_RELEASE "")

# Makes a test program of each FOLDER/NAME_test.cpp, as the target FOLDER_NAME_test.
function(cascade_tests folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
    foreach(source IN LISTS sources)
        cmake_path(GET source STEM name)
        set(target ${folder}_${name})
        add_executable(${target} ${source})
        set_target_properties(${target} PROPERTIES
            AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
        target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
        target_link_libraries(${target} PRIVATE Qt6::Test rapidcheck ${ARGN})
        if(precompiled)
            target_precompile_headers(${target} REUSE_FROM ${precompiled})
        endif()
        add_test(NAME ${target} COMMAND ${target} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
        set_tests_properties(${target} PROPERTIES TIMEOUT 300
            ENVIRONMENT "QT_QPA_PLATFORM=offscreen;RC_PARAMS=seed=1;LC_ALL=C.UTF-8;TZ=UTC")
    endforeach()
endfunction()

cascade_library(cascade_test_support support)
target_link_libraries(cascade_test_support PUBLIC cascade_core PRIVATE Qt6::Test)
target_precompile_headers(cascade_test_support PRIVATE <QtCore> <QTest> <fmt/format.h>)
set(precompiled cascade_test_support)

cascade_tests(platform cascade_core)
cascade_tests(core cascade_core)
cascade_tests(culture cascade_core)
cascade_tests(tables cascade_test_support cascade_formulas)
cascade_tests(plans cascade_test_support cascade_formulas)
cascade_tests(powerfx cascade_test_support cascade_powerfx)
cascade_tests(m cascade_test_support cascade_m)

cascade_library(cascade_engine_support engine_support)
target_link_libraries(cascade_engine_support PUBLIC cascade_engine PRIVATE Qt6::Test)

cascade_tests(engine cascade_engine_support)

cascade_library(cascade_foreign_support foreign_support)
target_link_libraries(cascade_foreign_support
    PUBLIC cascade_engine_support PRIVATE PkgConfig::Sqlite PkgConfig::Zip Qt6::Test)

target_link_libraries(m_xlsb_test PRIVATE cascade_foreign_support)
cascade_tests(foreign cascade_foreign_support)
cascade_tests(cli cascade_foreign_support cascade_cli)

add_library(cascade_fuzz_targets STATIC fuzz/foreign_targets.cpp fuzz/targets.cpp)
target_link_libraries(cascade_fuzz_targets PUBLIC cascade_foreign_support)
cascade_tests(fuzz cascade_fuzz_targets)
if(CASCADE_FUZZERS)
    add_executable(fuzzer fuzz/main.cpp)
    target_link_libraries(fuzzer PRIVATE cascade_fuzz_targets)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()

# These run the real program: under limits that a test's process must not have, and from a shell.
foreach(target IN ITEMS cli_limits_test cli_manual_test cli_timeout_test)
    add_dependencies(${target} cascade)
endforeach()
set_property(SOURCE engine_support/running_program.cpp cli/manual_test.cpp
    PROPERTY COMPILE_DEFINITIONS CASCADE_PROGRAM="$<TARGET_FILE:cascade>")

add_executable(embedding_sample ${PROJECT_SOURCE_DIR}/samples/embedding/main.cpp)
target_link_libraries(embedding_sample PRIVATE cascade_engine)
add_executable(embedding_released_headers embedding/released_headers.cpp)
target_link_libraries(embedding_released_headers PRIVATE cascade_engine)
set_target_properties(embedding_sample embedding_released_headers PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_test(NAME embedding_released_headers COMMAND embedding_released_headers)
add_test(NAME embedding_sample COMMAND embedding_sample)
set_tests_properties(embedding_sample PROPERTIES
    PASS_REGULAR_EXPRESSION "^Total is 12\nDiscount became 0.25\nTotal became 9\n$")

if(CASCADE_GUI)
    # Neither precompiled header fits a program that has Qt GUI and no widgets.
    unset(precompiled)
    cascade_tests(gui_models cascade_gui_models)

    cascade_library(cascade_gui_support gui_support)
    target_link_libraries(cascade_gui_support PUBLIC cascade_gui PRIVATE Qt6::Test)
    target_precompile_headers(cascade_gui_support PRIVATE <QtWidgets> <QTest> <fmt/format.h>)
    set(precompiled cascade_gui_support)
    cascade_tests(gui cascade_gui_support cascade_foreign_support)
endif()
