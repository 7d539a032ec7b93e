cascade_library(cascade_engine
    calculation cascade debug editing export foreign graph import locales presentation sources
    storage value_text verification workbook)
target_link_libraries(cascade_engine
    PUBLIC cascade_formulas
    PRIVATE Boost::headers cascade_office PkgConfig::Sqlite PkgConfig::Yaml PkgConfig::Zip
        pugixml::pugixml)

find_package(CLI11 REQUIRED)
cascade_library(cascade_cli cli)
target_link_libraries(cascade_cli PUBLIC cascade_engine PRIVATE CLI11::CLI11)
set_property(SOURCE cli/command_line.cpp
    PROPERTY COMPILE_DEFINITIONS CASCADE_VERSION="${PROJECT_VERSION}")

# A sanitizer brings its own allocator.
add_library(cascade_allocator INTERFACE)
if(NOT CMAKE_BUILD_TYPE STREQUAL Sanitized)
    find_package(mimalloc REQUIRED)
    target_sources(cascade_allocator INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/allocator/allocator.cpp)
    target_link_libraries(cascade_allocator INTERFACE mimalloc)
endif()

add_executable(cascade cli/main.cpp)
target_link_libraries(cascade PRIVATE cascade_allocator cascade_cli)
