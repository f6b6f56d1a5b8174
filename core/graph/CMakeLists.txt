lode_add_sources(lode_core graph)

find_library(METIS_LIBRARY metis)
find_path(METIS_INCLUDE_DIR metis.h)
if(LODE_METIS AND METIS_LIBRARY AND METIS_INCLUDE_DIR)
  target_compile_definitions(lode_core PRIVATE LODE_WITH_METIS)
  target_include_directories(lode_core SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
  target_link_libraries(lode_core PRIVATE ${METIS_LIBRARY})
endif()
