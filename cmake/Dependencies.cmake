include(${CMAKE_CURRENT_LIST_DIR}/LinkedDependencies.cmake)
find_package(CLI11 REQUIRED)

# These libraries are loaded on first use (lib/tailors/base/shared_library.h), so the build needs
# their headers and their run-time names.
foreach(package libarchive matio libcurl)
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
