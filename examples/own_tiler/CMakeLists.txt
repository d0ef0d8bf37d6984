cmake_minimum_required(VERSION 3.22)
project(own_tiler CXX)

# An installed tailors, or with -DTAILORS_GIT=URL a copy that is built here.
if(TAILORS_GIT)
  include(FetchContent)
  set(TAILORS_TAG main CACHE STRING "The branch, tag or commit")
  FetchContent_Declare(tailors GIT_REPOSITORY ${TAILORS_GIT} GIT_TAG ${TAILORS_TAG})
  FetchContent_MakeAvailable(tailors)
else()
  find_package(tailors REQUIRED)
endif()

add_executable(own_tiler main.cc half_full.cc)
target_link_libraries(own_tiler PRIVATE tailors::tailors)
