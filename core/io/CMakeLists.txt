find_package(pugixml REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)
pkg_check_modules(serd REQUIRED IMPORTED_TARGET GLOBAL serd-0)
target_link_libraries(lode_core PRIVATE pugixml::pugixml ZLIB::ZLIB PkgConfig::zstd PkgConfig::serd)

lode_add_sources(lode_core io)
lode_add_sources(lode_core readers FOLDERS readers)

# Debian's RDKit has no CMake package.
find_path(RDKIT_INCLUDE_DIR GraphMol/GraphMol.h PATH_SUFFIXES rdkit)
if(LODE_RDKIT AND RDKIT_INCLUDE_DIR)
  foreach(part GraphMol SmilesParse FileParsers Depictor RDGeneral RDGeometryLib)
    find_library(RDKIT_${part} RDKit${part} REQUIRED)
    list(APPEND rdkit_libraries ${RDKIT_${part}})
  endforeach()
  lode_add_module(rdkit chemistry/rdkit_module.cpp Boost::headers ${rdkit_libraries})
  # Its headers do not have its version, but its files' names do.
  file(REAL_PATH ${RDKIT_GraphMol} rdkit_file)
  string(REGEX MATCH "20[0-9][0-9]\\.[0-9]+\\.[0-9]+$" rdkit_version ${rdkit_file})
  set_property(GLOBAL PROPERTY LODE_RDKIT_VERSION "${rdkit_version}")
  target_compile_definitions(lode-rdkit PRIVATE LODE_RDKIT_VERSION="${rdkit_version}")
  target_include_directories(lode-rdkit SYSTEM PRIVATE ${RDKIT_INCLUDE_DIR})
endif()

pkg_check_modules(archive IMPORTED_TARGET libarchive)
if(archive_FOUND)
  lode_add_module(archive streams/archive_module.cpp PkgConfig::archive)
endif()

pkg_check_modules(gvc IMPORTED_TARGET libgvc)
if(LODE_GRAPHVIZ AND gvc_FOUND)
  lode_add_module(graphviz report/graphviz_module.cpp PkgConfig::gvc)
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/page.html)
file(READ report/page.html report_page)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/report_page.inc
     CONTENT "R\"page(@report_page@)page\"\n" @ONLY)
target_include_directories(lode_core PRIVATE ${PROJECT_BINARY_DIR}/generated)
