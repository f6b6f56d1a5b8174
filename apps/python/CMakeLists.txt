# Debian's Python modules, which the tests use, are for this interpreter.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module GLOBAL)
find_package(pybind11 2.10 REQUIRED)

Python_add_library(lode_python MODULE WITH_SOABI)
lode_add_sources(lode_python python FOLDERS binding)
lode_hide_symbols(lode_python)
get_property(rdkit_version GLOBAL PROPERTY LODE_RDKIT_VERSION)
target_compile_definitions(lode_python PRIVATE LODE_RDKIT_VERSION="${rdkit_version}")
target_include_directories(lode_python PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(lode_python PRIVATE lode::lode pybind11::headers)

# The package is put together in python/lode, where the tests import it. In a wheel, the library lies
# beside the module.
set(package ${PROJECT_BINARY_DIR}/python/lode)
set_target_properties(lode_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "$ORIGIN:$ORIGIN/../..")
# With the older kind of search path, the interpreter's own applies too. So under conda, lode takes that
# environment's C++ library, which the packages that are imported later may need.
target_link_options(lode_python PRIVATE LINKER:--disable-new-dtags)
file(GLOB python_files CONFIGURE_DEPENDS lode/*.py lode/*.pyi lode/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file ${python_files})
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()

# Only the Debian package python3-lode installs these. pip has setup.py.
set(placing DESTINATION lib/python3/dist-packages/lode COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS lode_python LIBRARY ${placing})
install(FILES ${python_files} ${placing})
set_property(GLOBAL PROPERTY LODE_PYTHON_MINOR ${Python_VERSION_MINOR})
