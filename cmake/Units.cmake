# Compiles the target's sources a folder at a time, so that the templates of nlohmann-json, Abseil
# and the standard library are instantiated once per folder, which cuts the time to a third.
# Names in anonymous namespaces must therefore differ within a folder. A subfolder is a unit of its
# own, which keeps the rebuild after an edit short.
#
# CMake's own unity files hold absolute paths, so ccache would have to preprocess them again in
# every checkout. These name their sources from the project's root.
function(tailors_compile_by_folder target)
  if(NOT TAILORS_UNITY)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  set(units "")
  foreach(source ${sources})
    # A file that Highway compiles for each instruction set must stand alone.
    file(STRINGS ${source} highway REGEX "hwy/foreach_target.h")
    get_source_file_property(alone ${source} SKIP_UNITY_BUILD_INCLUSION)
    if(highway OR alone)
      continue()
    endif()
    set_source_files_properties(${source} PROPERTIES HEADER_FILE_ONLY ON)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    cmake_path(GET source PARENT_PATH folder)
    string(REPLACE / . unit ${folder})
    list(APPEND units ${unit})
    string(APPEND includes_of_${unit} "#include \"${source}\"\n")
  endforeach()

  list(REMOVE_DUPLICATES units)
  foreach(unit ${units})
    set(file ${CMAKE_CURRENT_BINARY_DIR}/units/${unit}.cc)
    file(CONFIGURE OUTPUT ${file} CONTENT "${includes_of_${unit}}")
    target_sources(${target} PRIVATE ${file})
  endforeach()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()
