# Warnings and sanitizers for one of the project's own targets.
function(tailors_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(
    ${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
                      -Wnon-virtual-dtor -Woverloaded-virtual $<$<BOOL:${TAILORS_WERROR}>:-Werror>
                      # Fused multiply-adds would round differently from one machine to the next.
                      -ffp-contract=off)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict) # False on std::string: GCC bug 105329.
  endif()
  if(TAILORS_SANITIZE OR TAILORS_FUZZ)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all
                   $<$<BOOL:${TAILORS_FUZZ}>:-fsanitize=fuzzer-no-link>)
    target_compile_definitions(${target} PRIVATE TAILORS_SANITIZE _GLIBCXX_ASSERTIONS)
    target_compile_options(${target} PRIVATE ${sanitizers} -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE ${sanitizers})
  endif()
  if(TAILORS_SANITIZE_THREADS)
    target_compile_definitions(${target} PRIVATE TAILORS_SANITIZE TAILORS_THREAD_SANITIZER)
    target_compile_options(${target} PRIVATE -fsanitize=thread)
    target_link_options(${target} PRIVATE -fsanitize=thread)
  endif()
endfunction()

# Compiles the target's sources a folder at a time, so that the templates of nlohmann-json, Abseil
# and the standard library are instantiated once for each. That takes a third of the time.
# Names in anonymous namespaces must therefore differ within a folder.
function(tailors_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TAILORS_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    # A file that Highway compiles for each instruction set must stand alone.
    file(STRINGS ${source} alone REGEX "hwy/foreach_target.h")
    if(NOT alone)
      cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
      cmake_path(GET path PARENT_PATH folder)
      cmake_path(GET folder FILENAME group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
