find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(lode_tests)
target_link_libraries(lode_tests PRIVATE lode lode_core GTest::gmock GTest::gtest_main)
# Most of a test file's compile time goes into GoogleTest's headers, so several are built as one.
set_target_properties(lode_tests PROPERTIES UNITY_BUILD ON)
file(GLOB test_folders CONFIGURE_DEPENDS core/* runtime support)
foreach(folder ${test_folders})
  cmake_path(GET folder FILENAME group)
  lode_add_sources(lode_tests ${group} FOLDERS ${folder})
endforeach()
target_compile_options(lode_tests PRIVATE -O1)
gtest_discover_tests(lode_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# MPICH's transport library cannot start under ThreadSanitizer.
if(TARGET lode-mpi AND NOT LODE_SANITIZE STREQUAL "thread")
  set(launcher ${MPIEXEC_EXECUTABLE})
  foreach(ranks 2 3 4 5)
    add_test(NAME mpi.ranks_${ranks}
             COMMAND ${launcher} -n ${ranks} $<TARGET_FILE:lode_tests> --gtest_filter=OnRanks*)
    set_tests_properties(mpi.ranks_${ranks} PROPERTIES PROCESSORS ${ranks}
                         # hwloc's optional plug-ins leak, and nothing here needs them.
                         ENVIRONMENT HWLOC_PLUGINS_PATH=/nonexistent)
  endforeach()
endif()

find_program(PYTEST NAMES pytest-3 pytest REQUIRED)
file(GLOB command_line_tests CONFIGURE_DEPENDS cli/test_*.py)
if(LODE_SANITIZE)
  list(FILTER command_line_tests EXCLUDE REGEX "test_(install|fetch_content|shared_library)")
endif()
foreach(file ${command_line_tests})
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME cli.${name} COMMAND ${PYTEST} -q -p no:cacheprovider ${file})
  set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT
                       "LODE=$<TARGET_FILE:lode_program>;MPIEXEC=${launcher};PYTHONDONTWRITEBYTECODE=1")
endforeach()

if(NOT LODE_SANITIZE)
  file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
  foreach(file ${python_tests})
    get_filename_component(name ${file} NAME_WE)
    add_test(NAME python.${name} COMMAND $<TARGET_FILE:Python::Interpreter> -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(python.${name} PROPERTIES ENVIRONMENT
        "LODE=$<TARGET_FILE:lode_program>;PYTHONPATH=${PROJECT_BINARY_DIR}/python;PYTHONDONTWRITEBYTECODE=1")
  endforeach()

  # This one compiles the whole library again.
  set_tests_properties(cli.test_fetch_content PROPERTIES TIMEOUT 900 PROCESSORS 2)

  add_library(module_probe MODULE library/module_probe.cpp)
  target_link_libraries(module_probe PRIVATE lode_core)
endif()

# A program that was written for release 1.0. Built with that release's header, it checks today's
# binary interface. Built with today's header, it checks that old source still compiles.
set(released ${CMAKE_CURRENT_SOURCE_DIR}/data/released/1.0)
add_executable(released_binary ${released}/program.cpp)
target_include_directories(released_binary PRIVATE ${released}/include)
target_link_libraries(released_binary PRIVATE $<LINK_ONLY:lode::lode>)
add_test(NAME cli.released_binary COMMAND released_binary)
add_executable(released_source ${released}/program.cpp)
target_link_libraries(released_source PRIVATE lode::lode)
add_test(NAME cli.released_source COMMAND released_source)

# The examples are built here so that they are linted and compiled with warnings. test_install.py
# builds them against an installation, and runs them.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/example/*.cpp)
foreach(file ${examples})
  get_filename_component(name ${file} NAME_WE)
  add_executable(example_${name} ${file})
  target_link_libraries(example_${name} PRIVATE lode::lode)
endforeach()
