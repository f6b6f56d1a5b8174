find_package(benchmark REQUIRED)

file(GLOB benchmark_sources CONFIGURE_DEPENDS *_kernels.cpp)
add_executable(lode_benchmarks ${benchmark_sources})
target_link_libraries(lode_benchmarks PRIVATE lode_core benchmark::benchmark_main PkgConfig::jemalloc)
set_target_properties(lode_benchmarks PROPERTIES UNITY_BUILD ON)
add_test(NAME bench.kernels_run COMMAND lode_benchmarks --benchmark_min_time=0)

add_executable(lode_recursion recursion.cpp)
target_link_libraries(lode_recursion PRIVATE lode_core PkgConfig::jemalloc)
add_test(NAME bench.recursion_agrees
         COMMAND lode_recursion ${PROJECT_SOURCE_DIR}/tests/data/molecules.txt 2 1)
