cmake_minimum_required(VERSION 3.25)
project(examples LANGUAGES CXX)

find_package(lode REQUIRED)

file(GLOB examples *.cpp)
foreach(file ${examples})
  get_filename_component(name ${file} NAME_WE)
  add_executable(${name} ${file})
  target_link_libraries(${name} PRIVATE lode::lode)
endforeach()
