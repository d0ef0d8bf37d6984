cmake_minimum_required(VERSION 3.22)

file(STRINGS lib/tailors/base/version.h version_line REGEX "kVersion = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(
  tailors
  VERSION ${version}
  DESCRIPTION "Trace-driven estimator for tiling on sparse tensor accelerators"
  LANGUAGES CXX)

option(TAILORS_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TAILORS_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(TAILORS_INSTALL "Add install rules and the Debian package" ${PROJECT_IS_TOP_LEVEL})
option(TAILORS_UNITY "Compile each folder as one unit" ON)
option(TAILORS_WERROR "Treat warnings as errors" OFF)
option(TAILORS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(TAILORS_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
option(TAILORS_FUZZ "Build the libFuzzer targets; needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

include(GNUInstallDirs)
include(cmake/CompileOptions.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Headers.cmake)
set(TAILORS_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)

add_subdirectory(lib)
add_subdirectory(apps)
if(TAILORS_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(TAILORS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TAILORS_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(TAILORS_INSTALL)
  include(cmake/Install.cmake)
endif()
