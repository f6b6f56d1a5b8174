find_package(Boost REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)
pkg_check_modules(hwy REQUIRED libhwy)
target_link_libraries(lode_core PRIVATE Boost::headers nlohmann_json::nlohmann_json)
# Only the headers of Highway are used: see base/instruction_set.h.
target_include_directories(lode_core SYSTEM PRIVATE ${hwy_INCLUDE_DIRS})
# The kernels gain from AVX2 and from the population count of SSE4, and from no other x86 set.
target_compile_definitions(lode_core PRIVATE HWY_IS_DEBUG_BUILD=0
                           "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3|HWY_AVX3_DL)")

lode_add_sources(lode_core common FOLDERS base pattern mining)
lode_add_sources(lode_core network FOLDERS network)
lode_add_sources(lode_core cluster FOLDERS cluster)
# Highway includes a kernel's file again for each instruction set, so those are compiled alone.
lode_add_sources(lode_core database FOLDERS database ALONE database/embeddings/kernel.cpp)
lode_add_sources(lode_core counting FOLDERS counting ALONE counting/colours/block_kernel.cpp)

add_subdirectory(graph)
add_subdirectory(io)
add_subdirectory(api)
