# What the folders' own CMakeLists.txt files share.

# Adds the sources in and under the current folder to a target, but for those of modules. In a unity
# build they are compiled as one file, named `group`; ALONE lists those that must stay apart.
function(lode_add_sources target group)
  cmake_parse_arguments(arg "" "" "FOLDERS;ALONE" ${ARGN})
  if(NOT arg_FOLDERS)
    set(arg_FOLDERS .)
  endif()
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  list(FILTER sources EXCLUDE REGEX "_module\\.cpp$")
  list(TRANSFORM sources REPLACE "/\\./" "/")
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${sources} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
  if(arg_ALONE)
    set_source_files_properties(${arg_ALONE} TARGET_DIRECTORY ${target}
                                PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

# For a file that drives oneTBB, and tells ThreadSanitizer itself what that library orders.
function(lode_exempt_from_thread_sanitizer source)
  if(LODE_SANITIZE STREQUAL "thread")
    set_source_files_properties(${source} TARGET_DIRECTORY lode_core PROPERTIES
                                COMPILE_OPTIONS "-fno-sanitize=thread;-DLODE_THREAD_SANITIZER")
  endif()
endfunction()

# The shared library exports only what the public headers declare.
function(lode_hide_symbols target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# Builds lode-NAME.so, which is loaded on first use: see runtime/system/module.h.
function(lode_add_module name source)
  add_library(lode-${name} MODULE ${source})
  set_target_properties(lode-${name} PROPERTIES PREFIX "" UNITY_BUILD OFF)
  target_include_directories(lode-${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(lode-${name} PRIVATE ${ARGN})
  add_dependencies(lode_modules lode-${name})
  install(TARGETS lode-${name} DESTINATION ${CMAKE_INSTALL_LIBDIR}/lode)
endfunction()
