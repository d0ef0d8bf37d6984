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
      "and try again with CMAKE_PREFIX_PATH=$HOME/highway in the environment.")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/LinkedDependencies.cmake)
find_package(CLI11 REQUIRED)
if(TAILORS_BUILD_PYTHON)
  find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 2.10 CONFIG REQUIRED)
endif()

# These libraries are loaded on first use (lib/tailors/base/shared_library.h), so the build needs
# their headers and their run-time names.
foreach(package libarchive libzstd matio libcurl)
  pkg_check_modules(tailors_${package} REQUIRED ${package})
  list(APPEND TAILORS_LOADED_INCLUDES ${tailors_${package}_INCLUDE_DIRS})
  list(GET tailors_${package}_LINK_LIBRARIES 0 file)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${file} OUTPUT_VARIABLE headers)
  file(REAL_PATH ${file} real_file)
  cmake_path(GET real_file FILENAME real_name)
  execute_process(COMMAND dpkg-query --search */${real_name} OUTPUT_VARIABLE owner ERROR_QUIET)
  if(owner MATCHES "^([^: ]+):")
    list(APPEND TAILORS_LOADED_PACKAGES ${CMAKE_MATCH_1})
  endif()
  if(headers MATCHES "SONAME +([^ \n]+)")
    set(file ${CMAKE_MATCH_1})
  endif()
  string(TOUPPER ${package} name)
  list(APPEND TAILORS_LOADED_SONAMES TAILORS_${name}_SONAME="${file}")
endforeach()

find_path(TAILORS_VEGA_DIR vega-view.min.js PATHS /usr/share/javascript /usr/local/share/javascript
          PATH_SUFFIXES vega DOC "The folder with the modules of Vega, as libjs-vega has them")
if(NOT TAILORS_VEGA_DIR)
  message(WARNING "libjs-vega was not found, so 'tailors report' will not work in this build")
endif()
