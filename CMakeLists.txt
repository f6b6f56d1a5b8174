cmake_minimum_required(VERSION 3.25)
project(lode VERSION 1.0.0 DESCRIPTION "An exact, fast subgraph miner" LANGUAGES CXX)

option(LODE_PROGRAM "Build the program, which needs CLI11 and jemalloc" ${PROJECT_IS_TOP_LEVEL})
option(LODE_TESTS "Build the tests and the kernel benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(LODE_PYTHON "Build the Python package, as the tests do in any case" OFF)
option(LODE_WERROR "Treat warnings as errors" OFF)
option(LODE_MPI "Run under mpiexec, if MPI is found" ON)
option(LODE_METIS "Partition with METIS, if it is found" ON)
option(LODE_RDKIT "Read and draw molecules with RDKit, if it is found" ON)
option(LODE_GRAPHVIZ "Draw patterns with Graphviz, if it is found" ON)
set(LODE_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
  # The build type belongs to the parent project. If that sets none, lode's own targets still get
  # the flags of a release. Like all the settings below, these do not reach the parent's targets.
  separate_arguments(release_flags NATIVE_COMMAND "${CMAKE_CXX_FLAGS_RELEASE}")
  add_compile_options("$<$<CONFIG:>:${release_flags}>")
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The library finds its modules beside itself.
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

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
  # GCC raises this falsely in instrumented code, as its manual warns. The release build keeps it.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${LODE_SANITIZE})
endif()

include(GNUInstallDirs)
include(tools/targets.cmake)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
if(LODE_PROGRAM OR LODE_TESTS)
  pkg_check_modules(jemalloc REQUIRED IMPORTED_TARGET jemalloc)
endif()

# All that lies under the public headers. Each folder adds its sources and the libraries it uses.
add_library(lode_core STATIC)
target_include_directories(lode_core PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_features(lode_core PUBLIC cxx_std_20)
target_link_libraries(lode_core PRIVATE fmt::fmt)
lode_hide_symbols(lode_core)
add_custom_target(lode_modules)

add_subdirectory(runtime)
add_subdirectory(core)
if(LODE_PROGRAM OR LODE_TESTS)
  add_subdirectory(apps/cli)
endif()

if((LODE_PYTHON OR LODE_TESTS) AND NOT LODE_SANITIZE)
  add_subdirectory(apps/python)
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
