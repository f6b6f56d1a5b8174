foreach(parser tve jsonl counted tudataset edges mtx metis graphml smiles sdf gml pajek gexf sif
        node-link graph6 dimacs rdf adjacency ogb archive detection partition trace)
  add_executable(fuzz_${parser} parser_fuzzer.cpp)
  target_compile_definitions(fuzz_${parser} PRIVATE LODE_FUZZED="${parser}")
  target_link_libraries(fuzz_${parser} PRIVATE lode_core -fsanitize=fuzzer)
  add_dependencies(fuzz_${parser} lode_modules)
  list(APPEND fuzzers fuzz_${parser})
endforeach()
add_custom_target(fuzzers DEPENDS ${fuzzers})
