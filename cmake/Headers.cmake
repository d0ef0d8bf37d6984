# Lays out the headers that other projects see, whether they install the library or build it
# beside their own code:
#
#   tailors/tailors.h   the API
#   tailors/internal/   the library's own headers, with their includes pointed here
#   tailors/FOLDER/     a forwarding header for each released path
#
# A released path is often still a source's path too, which is why the sources' headers move.

function(tailors_put_header path text)
  set(file ${TAILORS_INCLUDE_DIR}/tailors/${path})
  set_property(GLOBAL APPEND PROPERTY tailors_headers ${file})
  if(EXISTS ${file})
    file(READ ${file} before)
    if(before STREQUAL text)
      return()
    endif()
  endif()
  file(WRITE ${file} "${text}")
endfunction()

# A row of lib/tailors/compat/released_headers.cmake.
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
  tailors_put_header(${path} "${text}}  // namespace tailors\n")
endfunction()

function(tailors_lay_out_headers source_dir)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${source_dir} ${source_dir}/*.h)
  foreach(header ${headers})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source_dir}/${header})
    file(READ ${source_dir}/${header} text)
    string(REPLACE "#include \"tailors/" "#include \"tailors/internal/" text "${text}")
    if(NOT header STREQUAL tailors.h)
      set(header internal/${header})
    endif()
    tailors_put_header(${header} "${text}")
  endforeach()
  include(${source_dir}/compat/released_headers.cmake)

  file(GLOB_RECURSE stale ${TAILORS_INCLUDE_DIR}/*.h)
  get_property(wanted GLOBAL PROPERTY tailors_headers)
  list(REMOVE_ITEM stale ${wanted})
  if(stale)
    file(REMOVE ${stale})
  endif()
endfunction()

# For the project's own targets, which see the sources' headers and namespace tailors::internal.
function(tailors_use_internals target)
  target_include_directories(${target} BEFORE PRIVATE ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE tailors::tailors)
endfunction()
