# Lays out the headers that other projects see, whether they install the library or build it
# beside their own code:
#
#   tailors/tailors.h   the API
#   tailors/internal/   the library's own headers, with their includes pointed here
#   tailors/FOLDER/     a forwarding header for each released path
#
# The library's own headers go under internal/ because many have the same path as a released header, and
# would clash with its forwarding header.

# Writes the forwarding header for one row of lib/tailors/compat/released_headers.cmake.
function(released path)
  cmake_parse_arguments(row "" "" "INCLUDED;FROM;NAMES;LOOKUP" ${ARGN})
  if(NOT row_FROM)
    set(row_FROM ${path})
  endif()
  list(TRANSFORM row_FROM PREPEND internal/)
  set(text "// As released in tailors 0.1.0. New programs include tailors/tailors.h.\n#pragma once\n\n")
  foreach(header ${row_INCLUDED} ${row_FROM})
    string(REGEX REPLACE "^[^<].*" "\"tailors/\\0\"" header ${header})
    string(APPEND text "#include ${header}\n")
  endforeach()
  string(APPEND text "\nnamespace tailors {\n")
  foreach(name ${row_NAMES})
    string(APPEND text "using internal::${name};\n")
  endforeach()
  foreach(name ${row_LOOKUP})
    string(APPEND text "namespace internal { using ${name}; }\n")
  endforeach()
  set(file ${TAILORS_INCLUDE_DIR}/tailors/${path})
  file(CONFIGURE OUTPUT ${file} @ONLY CONTENT "@text@}  // namespace tailors\n")
  set_property(GLOBAL APPEND PROPERTY tailors_forwarding_headers ${file})
endfunction()

# Defines the target tailors_headers, which whatever includes the laid-out headers must link to.
# The sources' headers are copied during the build, so that editing one does not run CMake again.
function(tailors_lay_out_headers source_dir)
  include(${source_dir}/compat/released_headers.cmake)

  file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${source_dir}/*.h)
  string(REPLACE "${source_dir}/" "${TAILORS_INCLUDE_DIR}/tailors/internal/" copies "${headers}")
  list(TRANSFORM copies REPLACE "/internal/tailors.h$" /tailors.h)
  set(lists ${CMAKE_CURRENT_BINARY_DIR}/header_lists.cmake)
  file(CONFIGURE OUTPUT ${lists} @ONLY CONTENT "set(headers [[@headers@]])\nset(copies [[@copies@]])\n")
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CopyHeaders.cmake)
  add_custom_command(
    OUTPUT headers.stamp
    BYPRODUCTS ${copies}
    COMMAND ${CMAKE_COMMAND} -DLISTS=${lists} -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch headers.stamp
    DEPENDS ${headers} ${lists} ${script}
    COMMENT "Laying out the headers"
    VERBATIM)
  add_custom_target(tailors_copy_headers ALL DEPENDS headers.stamp)
  add_library(tailors_headers INTERFACE)
  add_dependencies(tailors_headers tailors_copy_headers)
  target_include_directories(tailors_headers INTERFACE ${TAILORS_INCLUDE_DIR})

  file(GLOB_RECURSE stale ${TAILORS_INCLUDE_DIR}/*.h)
  get_property(forwarding GLOBAL PROPERTY tailors_forwarding_headers)
  list(REMOVE_ITEM stale ${forwarding} ${copies})
  if(stale)
    file(REMOVE ${stale})
  endif()
endfunction()

# For the project's own targets, which see the sources' headers and namespace tailors::internal.
function(tailors_use_internals target)
  target_include_directories(${target} BEFORE PRIVATE ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE tailors::tailors)
endfunction()
