find_package(Threads REQUIRED GLOBAL)
find_package(TBB REQUIRED GLOBAL)
pkg_check_modules(hwloc REQUIRED IMPORTED_TARGET GLOBAL hwloc)

lode_add_sources(lode_core runtime)
lode_exempt_from_thread_sanitizer(scheduler/tbb_tasks.cpp)
target_link_libraries(lode_core PUBLIC Threads::Threads
                                PRIVATE TBB::tbb PkgConfig::hwloc ${CMAKE_DL_LIBS})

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
  lode_add_module(mpi mpi/mpi_module.cpp MPI::MPI_CXX)
endif()
