cmake_minimum_required(VERSION 3.25)
project(lode VERSION 1.0.0 DESCRIPTION "An exact, fast subgraph miner" LANGUAGES CXX)

option(LODE_TESTS "Build the tests and the kernel benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(LODE_WERROR "Treat warnings as errors" OFF)
option(LODE_MPI "Run under mpiexec, if MPI is found" ON)
option(LODE_METIS "Partition with METIS, if it is found" ON)
option(LODE_RDKIT "Read and draw molecules with RDKit, if it is found" ON)
option(LODE_GRAPHVIZ "Draw patterns with Graphviz, if it is found" ON)
set(LODE_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-missing-field-initializers
                    $<$<BOOL:${LODE_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 raises it falsely inside std::string.
endif()
find_program(CCACHE ccache)
if(CCACHE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()
if(LODE_SANITIZE)
  add_compile_options(-fsanitize=${LODE_SANITIZE} -fno-sanitize-recover=all -O1 -g1
                      -fno-omit-frame-pointer)
  # AddressSanitizer stops most of what these would, and they add much to the time of a build.
  add_compile_options(-fno-sanitize=null,vptr,object-size)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${LODE_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Boost REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(hwloc REQUIRED IMPORTED_TARGET hwloc)
pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(jemalloc REQUIRED IMPORTED_TARGET jemalloc)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

# Where a target is built or linted in unity mode, the sources of one folder are read as one.
function(lode_unite_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# See runtime/system/module.h.
function(lode_add_module name source)
  add_library(lode-${name} MODULE ${source})
  set_target_properties(lode-${name} PROPERTIES PREFIX "" UNITY_BUILD OFF)
  target_include_directories(lode-${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(lode-${name} PRIVATE ${ARGN})
  add_dependencies(lode_modules lode-${name})
  install(TARGETS lode-${name} DESTINATION ${CMAKE_INSTALL_LIBDIR}/lode)
endfunction()
add_custom_target(lode_modules)
include(GNUInstallDirs)
file(RELATIVE_PATH module_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/lode)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS runtime/*.cpp core/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "(mpi_cluster|_module|src/lode)\\.cpp$")
add_library(lode_core STATIC ${library_sources})
lode_unite_by_folder(lode_core)
target_include_directories(lode_core PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_features(lode_core PUBLIC cxx_std_20)
target_link_libraries(lode_core PUBLIC Threads::Threads
                                PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json
                                        pugixml::pugixml TBB::tbb ZLIB::ZLIB PkgConfig::hwloc
                                        PkgConfig::hwy PkgConfig::zstd ${CMAKE_DL_LIBS})
target_compile_definitions(lode_core PRIVATE LODE_MODULE_FOLDER="${module_folder}")
# The kernels gain from AVX2 and from the population count of SSE4, and from no other x86 set.
target_compile_definitions(lode_core PUBLIC "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3|HWY_AVX3_DL)")
# Highway includes a kernel's file again for each instruction set.
set_source_files_properties(core/database/embeddings/kernel.cpp core/counting/colours/block_kernel.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(LODE_SANITIZE STREQUAL "thread")
  # These files drive oneTBB, and tell ThreadSanitizer themselves what it orders.
  set_source_files_properties(core/base/parallel.cpp runtime/scheduler/tbb_tasks.cpp PROPERTIES
                              COMPILE_OPTIONS "-fno-sanitize=thread;-DLODE_THREAD_SANITIZER")
endif()

if(LODE_MPI)
  # Debian names each MPI's tools apart, and the plain names may lead to another than MPICH.
  find_program(MPICH_LAUNCHER mpiexec.mpich)
  if(MPICH_LAUNCHER AND NOT DEFINED MPI_EXECUTABLE_SUFFIX)
    set(MPI_EXECUTABLE_SUFFIX .mpich)
  endif()
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI 3 COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  lode_add_module(mpi runtime/mpi/mpi_cluster.cpp MPI::MPI_CXX)
endif()

find_library(METIS_LIBRARY metis)
find_path(METIS_INCLUDE_DIR metis.h)
if(LODE_METIS AND METIS_LIBRARY AND METIS_INCLUDE_DIR)
  target_compile_definitions(lode_core PRIVATE LODE_WITH_METIS)
  target_include_directories(lode_core SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
  target_link_libraries(lode_core PRIVATE ${METIS_LIBRARY})
endif()

# Debian's RDKit has no CMake package.
find_path(RDKIT_INCLUDE_DIR GraphMol/GraphMol.h PATH_SUFFIXES rdkit)
if(LODE_RDKIT AND RDKIT_INCLUDE_DIR)
  foreach(part GraphMol SmilesParse FileParsers Depictor RDGeneral RDGeometryLib)
    find_library(RDKIT_${part} RDKit${part} REQUIRED)
    list(APPEND rdkit_libraries ${RDKIT_${part}})
  endforeach()
  lode_add_module(rdkit core/io/chemistry/rdkit_module.cpp Boost::headers ${rdkit_libraries})
  target_include_directories(lode-rdkit SYSTEM PRIVATE ${RDKIT_INCLUDE_DIR})
endif()

pkg_check_modules(gvc IMPORTED_TARGET libgvc)
if(LODE_GRAPHVIZ AND gvc_FOUND)
  lode_add_module(graphviz core/io/report/graphviz_module.cpp PkgConfig::gvc)
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS core/io/report/page.html)
file(READ core/io/report/page.html report_page)
file(CONFIGURE OUTPUT generated/report_page.inc CONTENT "R\"page(@report_page@)page\"\n" @ONLY)
target_include_directories(lode_core PRIVATE ${PROJECT_BINARY_DIR}/generated)

# The library that others link. It exports the public header's functions alone.
add_library(lode SHARED core/api/src/lode.cpp)
add_library(lode::lode ALIAS lode)
target_link_libraries(lode PRIVATE lode_core fmt::fmt)
target_include_directories(lode PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/api/include>)
target_compile_features(lode PUBLIC cxx_std_20)
set_target_properties(lode PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(lode lode_core PROPERTIES POSITION_INDEPENDENT_CODE ON
                      CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS apps/*.cpp)
add_executable(lode_program ${program_sources})
set_target_properties(lode_program PROPERTIES OUTPUT_NAME lode)
lode_unite_by_folder(lode_program)
add_dependencies(lode_program lode_modules)
target_compile_definitions(lode_program PRIVATE LODE_VERSION="${PROJECT_VERSION}")
target_link_libraries(lode_program PRIVATE lode_core CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
if(NOT LODE_SANITIZE)
  target_link_libraries(lode_program PRIVATE PkgConfig::jemalloc)
endif()

if(NOT LODE_SANITIZE)
  include(tools/install.cmake)
endif()

if(LODE_SANITIZE MATCHES "fuzzer")
  add_subdirectory(tests/fuzz)
elseif(LODE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(NOT LODE_SANITIZE)
    add_subdirectory(bench)
  endif()
endif()
