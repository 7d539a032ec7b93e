find_package(Qt6 6.4 REQUIRED COMPONENTS Gui Widgets Charts)

# The document, and the models and reports that the widgets show. It links no widgets.
cascade_library(cascade_gui_models document models)
target_precompile_headers(cascade_gui_models PRIVATE <QtCore>)
target_link_libraries(cascade_gui_models PUBLIC cascade_engine Qt6::Gui)

cascade_library(cascade_gui widgets)
target_precompile_headers(cascade_gui PRIVATE <QtWidgets>)
target_link_libraries(cascade_gui PUBLIC cascade_gui_models Qt6::Widgets Qt6::Charts)
set_target_properties(cascade_gui_models cascade_gui PROPERTIES AUTOMOC ON)

add_executable(cascade-gui main.cpp)
target_link_libraries(cascade-gui PRIVATE cascade_allocator cascade_gui)
target_compile_definitions(cascade-gui PRIVATE CASCADE_VERSION="${PROJECT_VERSION}")
add_dependencies(programs cascade-gui)
qt_add_resources(cascade-gui icon PREFIX / FILES resources/cascade.png)

# The build folder is laid out as an installation is, so the start page finds the samples in both.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/cascade)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/samples ${PROJECT_BINARY_DIR}/share/cascade/samples SYMBOLIC)

include(GNUInstallDirs)
set(icons ${CMAKE_INSTALL_DATADIR}/icons/hicolor)
install(TARGETS cascade-gui)
install(FILES resources/cascade.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES resources/cascade.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES resources/cascade.svg DESTINATION ${icons}/scalable/apps)
install(FILES resources/cascade.png DESTINATION ${icons}/256x256/apps)
