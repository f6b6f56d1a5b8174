find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(lode_tests)
target_link_libraries(lode_tests PRIVATE lode lode_core GTest::gmock GTest::gtest_main PkgConfig::hwy)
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
    set_tests_properties(mpi.ranks_${ranks} PROPERTIES PROCESSORS ${ranks})
  endforeach()
endif()

find_program(PYTEST NAMES pytest-3 pytest REQUIRED)
file(GLOB command_line_tests CONFIGURE_DEPENDS cli/test_*.py)
if(LODE_SANITIZE)
  list(FILTER command_line_tests EXCLUDE REGEX "test_install")
endif()
foreach(file ${command_line_tests})
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME cli.${name} COMMAND ${PYTEST} -q -p no:cacheprovider ${file})
  set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT
                       "LODE=$<TARGET_FILE:lode_program>;MPIEXEC=${launcher};PYTHONDONTWRITEBYTECODE=1")
endforeach()

# So that it is linted, and built with warnings. A test builds it against an installation.
add_executable(lode_example ${PROJECT_SOURCE_DIR}/docs/example/example.cpp)
target_link_libraries(lode_example PRIVATE lode::lode)
