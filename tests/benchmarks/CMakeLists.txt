find_package(benchmark REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Test)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(cascade-benchmarks ${sources})
target_include_directories(cascade-benchmarks PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(cascade-benchmarks
    PRIVATE cascade_allocator cascade_engine_support benchmark::benchmark_main)

if(CASCADE_GUI)
    add_executable(cascade-window-benchmarks window/same_edit.cpp window/window.cpp models.cpp)
    target_link_libraries(cascade-window-benchmarks
        PRIVATE cascade_allocator cascade_cli cascade_engine_support cascade_gui_support Qt6::Test
            benchmark::benchmark)
endif()
