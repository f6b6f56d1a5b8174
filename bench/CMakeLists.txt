find_package(benchmark REQUIRED)

file(GLOB benchmark_sources CONFIGURE_DEPENDS *.cpp)
add_executable(lode_benchmarks ${benchmark_sources})
target_link_libraries(lode_benchmarks PRIVATE lode benchmark::benchmark_main)
set_target_properties(lode_benchmarks PROPERTIES UNITY_BUILD ON)
add_test(NAME bench.kernels_run COMMAND lode_benchmarks --benchmark_min_time=0)
