cmake_minimum_required(VERSION 3.25)
project(lode VERSION 0.1.0 DESCRIPTION "An exact, fast subgraph miner" LANGUAGES CXX)

option(LODE_TESTS "Build the tests and the kernel benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(LODE_WERROR "Treat warnings as errors" OFF)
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
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${LODE_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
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

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS runtime/*.cpp core/*.cpp)
add_library(lode ${library_sources})
add_library(lode::lode ALIAS lode)
lode_unite_by_folder(lode)
target_include_directories(lode PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_features(lode PUBLIC cxx_std_20)
target_link_libraries(lode PUBLIC Threads::Threads
                           PRIVATE fmt::fmt nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB
                                   PkgConfig::hwloc PkgConfig::hwy PkgConfig::zstd)
# The kernels gain from AVX2 and from the population count of SSE4, and from no other x86 set.
target_compile_definitions(lode PUBLIC "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3|HWY_AVX3_DL)")
# Highway includes a kernel's file again for each instruction set.
set_source_files_properties(core/database/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(LODE_SANITIZE STREQUAL "thread")
  # These files drive oneTBB, and tell ThreadSanitizer themselves what it orders.
  set_source_files_properties(core/base/parallel.cpp runtime/tbb_tasks.cpp PROPERTIES
                              COMPILE_OPTIONS "-fno-sanitize=thread;-DLODE_THREAD_SANITIZER")
endif()

file(GLOB program_sources CONFIGURE_DEPENDS apps/*.cpp)
add_executable(lode_program ${program_sources})
set_target_properties(lode_program PROPERTIES OUTPUT_NAME lode)
lode_unite_by_folder(lode_program)
target_compile_definitions(lode_program PRIVATE LODE_VERSION="${PROJECT_VERSION}")
target_link_libraries(lode_program PRIVATE lode CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
if(NOT LODE_SANITIZE)
  target_link_libraries(lode_program PRIVATE PkgConfig::jemalloc)
endif()

if(LODE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(NOT LODE_SANITIZE)
    add_subdirectory(bench)
  endif()
endif()
