# Installs the command line, the libraries, the samples and the manual, and describes the .deb.
include(CMakePackageConfigHelpers)

foreach(part IN ITEMS core office powerfx m formulas engine)
    set_target_properties(cascade_${part} PROPERTIES EXPORT_NAME ${part})
    install(TARGETS cascade_${part} EXPORT CascadeTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${CMAKE_INSTALL_INCLUDEDIR}/cascade)
endforeach()
target_compile_features(cascade_core INTERFACE cxx_std_20)

# The public header, and the value model that it includes.
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/cascade)
install(FILES engine/cascade/cascade.h DESTINATION ${headers})
install(DIRECTORY formulas/core formulas/tables ${PROJECT_BINARY_DIR}/released_headers/core
    DESTINATION ${headers} FILES_MATCHING PATTERN *.h)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Cascade)
write_basic_package_version_file(CascadeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT CascadeTargets NAMESPACE Cascade:: DESTINATION ${package})
install(FILES
    ${CMAKE_CURRENT_LIST_DIR}/CascadeConfig.cmake
    ${CMAKE_CURRENT_LIST_DIR}/CascadeDependencies.cmake
    ${PROJECT_BINARY_DIR}/CascadeConfigVersion.cmake
    DESTINATION ${package})

install(TARGETS cascade)
# The program writes its own manual page and completion, from the declarations of its commands.
set(generated ${PROJECT_BINARY_DIR}/generated)
install(CODE "
    file(MAKE_DIRECTORY [[${generated}]])
    execute_process(COMMAND [[$<TARGET_FILE:cascade>]] help --reference man
        COMMAND gzip -9n OUTPUT_FILE [[${generated}/cascade.1.gz]] COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND [[$<TARGET_FILE:cascade>]] help --reference bash
        OUTPUT_FILE [[${generated}/cascade]] COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${generated}/cascade.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/cascade DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY samples DESTINATION ${CMAKE_INSTALL_DATADIR}/cascade)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/cascade)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/cascade)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME cascade)
set(CPACK_PACKAGE_CONTACT "The Cascade maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Named cells hold Power Fx or M formulas, and an edit recalculates what depends on it.
The package has the desktop program, the command line, and the engine as a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are read, loaded or started while the programs run, so no link shows them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
if(CASCADE_GUI)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-qpa-plugins, fonts-dejavu-core, graphviz")
endif()
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS
    libboost-dev libcctz-dev libfmt-dev libicu-dev libpcre2-dev libpugixml-dev
    libsimdjson-dev libsqlite3-dev libtbb-dev libxml2-dev libyaml-dev libzip-dev
    pkg-config zlib1g-dev)
include(CPack)
