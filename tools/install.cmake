# What `cmake --install` and CPack put on a machine.
include(CMakePackageConfigHelpers)

install(TARGETS lode EXPORT lode INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY core/api/include/lode TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lode)
install(EXPORT lode NAMESPACE lode:: FILE lodeConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(generated/lodeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/generated/lodeConfigVersion.cmake DESTINATION ${package_folder})

function(lode_install_printed flag file destination)
  set(printed ${PROJECT_BINARY_DIR}/generated/${file})
  add_custom_command(OUTPUT ${printed} COMMAND lode_program ${flag} > ${printed} DEPENDS lode_program)
  add_custom_target(lode${flag} ALL DEPENDS ${printed})
  install(FILES ${printed} DESTINATION ${destination})
endfunction()

if(TARGET lode_program)
  # The program finds the library relative to itself, so an installation works under any prefix.
  file(RELATIVE_PATH path_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  # One path serves the build too, which CMake would otherwise pad with the working folder.
  set_target_properties(lode_program PROPERTIES BUILD_WITH_INSTALL_RPATH ON
                        INSTALL_RPATH "$ORIGIN/${path_to_library}:$ORIGIN")
  install(TARGETS lode_program)
  lode_install_printed(--man-page lode.1 ${CMAKE_INSTALL_MANDIR}/man1)
  lode_install_printed(--bash-completion lode ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

# A project that builds lode as a part of itself has its own manual and its own packages.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The lode project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
if(MPICH_LAUNCHER AND TARGET lode-mpi)
  set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_DEPENDS mpich)
endif()
# All that names no component makes the package lode.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL Unspecified)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME lode)
if(TARGET lode_python)
  get_property(minor GLOBAL PROPERTY LODE_PYTHON_MINOR)
  math(EXPR next_minor "${minor} + 1")
  list(APPEND CPACK_COMPONENTS_ALL python)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-lode)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_SECTION python)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_SHLIBDEPS OFF)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS
      "lode (= ${PROJECT_VERSION}), python3 (>= 3.${minor}), python3 (<< 3.${next_minor})")
endif()
include(CPack)
