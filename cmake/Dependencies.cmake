# Finds all that the build needs. packaging/probe runs this file alone, to see whether anything is missing.

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "tailors needs GCC 11 or later, and ${CMAKE_CXX_COMPILER} is "
                      "${CMAKE_CXX_COMPILER_VERSION}. Name another compiler in the variable CXX.")
endif()

# An active conda environment is searched first if it was made for building. Any other, such as conda's
# own, has only a few of the libraries, which must not be mixed with the system's.
if(DEFINED ENV{CONDA_PREFIX} AND IS_DIRECTORY "$ENV{CONDA_PREFIX}/include/oneapi/tbb")
  list(APPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
endif()

# The vector kernels use operations that older Highways lack. This comes before the search for the
# linked libraries, whose answers CMake caches, so that a newer Highway is found on the next try.
find_package(PkgConfig REQUIRED)
pkg_check_modules(tailors_highway QUIET libhwy>=1.0)
if(NOT tailors_highway_FOUND)
  pkg_get_variable(highway_folder libhwy pcfiledir)
  set(found "none was found")
  if(highway_folder)
    set(found "the one of ${highway_folder}/libhwy.pc is older")
  endif()
  message(
    FATAL_ERROR
      "tailors needs Highway 1.0 or later, and ${found}. Install the libhwy-dev of Debian 12 or "
      "later, or build Highway from https://github.com/google/highway with\n"
      "  cmake -B build -DBUILD_TESTING=OFF -DCMAKE_INSTALL_PREFIX=$HOME/highway\n"
      "  cmake --build build --target install\n"
      "and try again with CMAKE_PREFIX_PATH=$HOME/highway in the environment. Or take everything "
      "from conda-forge: TAILORS_DEPENDENCIES=conda ./bootstrap demo")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/LinkedDependencies.cmake)
find_package(CLI11 REQUIRED)
if(TAILORS_BUILD_TESTS)
  find_package(GTest REQUIRED)
endif()
if(TAILORS_BUILD_BENCHMARKS)
  find_package(benchmark REQUIRED)
endif()
if(TAILORS_BUILD_PYTHON)
  find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
  # A pybind11 that was installed for this Python is the likeliest to know its version.
  execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE own_pybind11
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_package(pybind11 2.10 CONFIG REQUIRED HINTS ${own_pybind11})
endif()

# Finds a library that is loaded on first use (lib/tailors/base/shared_library.h). The build needs only its
# header and its soname. pkg-config is asked only for folders to search. To give flags it would need the .pc
# files of the library's own dependencies too, and conda-forge has none for HDF5.
function(tailors_find_loaded package header library)
  string(TOUPPER ${package} name)
  pkg_get_variable(include_hint ${package} includedir)
  pkg_get_variable(library_hint ${package} libdir)
  find_path(TAILORS_${name}_INCLUDE_DIR ${header} HINTS ${include_hint} ENV CPATH)
  find_library(TAILORS_${name}_LOADED lib${library}.so HINTS ${library_hint} ENV LIBRARY_PATH)
  if(NOT TAILORS_${name}_INCLUDE_DIR OR NOT TAILORS_${name}_LOADED)
    message(FATAL_ERROR "tailors needs ${package}, and ${header} or lib${library}.so was not found. "
                        "If it is installed, add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  set(file ${TAILORS_${name}_LOADED})
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${file} OUTPUT_VARIABLE headers)
  set(soname ${file})
  if(headers MATCHES "SONAME +([^ \n]+)")
    set(soname ${CMAKE_MATCH_1})
  endif()
  set(TAILORS_LOADED_FILES ${TAILORS_LOADED_FILES} ${file} PARENT_SCOPE)
  set(TAILORS_LOADED_INCLUDES ${TAILORS_LOADED_INCLUDES} ${TAILORS_${name}_INCLUDE_DIR} PARENT_SCOPE)
  set(TAILORS_LOADED_SONAMES ${TAILORS_LOADED_SONAMES} TAILORS_${name}_SONAME="${soname}" PARENT_SCOPE)
endfunction()
tailors_find_loaded(libarchive archive.h archive)
tailors_find_loaded(libzstd zstd.h zstd)
tailors_find_loaded(matio matio.h matio)
tailors_find_loaded(libcurl curl/curl.h curl)

# The C library has iconv. But where GNU libiconv is installed, as in conda-forge's environments, the compiler
# finds that iconv.h first, and the program must then link to libiconv.
cmake_path(GET TAILORS_LIBARCHIVE_LOADED PARENT_PATH beside_libarchive)
find_library(TAILORS_GNU_ICONV iconv HINTS ${beside_libarchive} ENV LIBRARY_PATH)

include(${CMAKE_CURRENT_LIST_DIR}/Vega.cmake)
