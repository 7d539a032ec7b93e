cascade_library(cascade_core core culture plans platform tables)
target_link_libraries(cascade_core
    PUBLIC fmt::fmt
    PRIVATE Cctz::cctz ICU::uc ICU::i18n simdjson::simdjson TBB::tbb Threads::Threads)
# GCC vectorises the kernels' loops only at this level.
file(GLOB_RECURSE kernel_sources tables/*.cpp)
set_source_files_properties(${kernel_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
include(ReleasedHeaders.cmake)
if(CASCADE_THREAD_SANITIZER)
    # The one source that includes oneTBB describes its synchronisation itself. Inlining keeps it
    # from calling the instrumented copies of std::atomic.
    set_source_files_properties(tables/parallel.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
        COMPILE_DEFINITIONS CASCADE_THREAD_SANITIZER COMPILE_OPTIONS "-O2;-fno-sanitize=thread")
    set_source_files_properties(core/runtime/stack.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
        COMPILE_DEFINITIONS CASCADE_THREAD_SANITIZER)
endif()

cascade_library(cascade_powerfx powerfx)
target_link_libraries(cascade_powerfx PUBLIC cascade_core PRIVATE LibXml2::LibXml2 PkgConfig::Pcre2)

cascade_library(cascade_office office)
target_link_libraries(cascade_office PUBLIC cascade_core PRIVATE PkgConfig::Zip pugixml::pugixml)

cascade_library(cascade_m m)
target_link_libraries(cascade_m
    PUBLIC cascade_core
    PRIVATE cascade_office LibXml2::LibXml2 PkgConfig::Zip pugixml::pugixml ZLIB::ZLIB)

add_library(cascade_formulas INTERFACE)
target_link_libraries(cascade_formulas INTERFACE cascade_powerfx cascade_m)
