# Warnings and sanitizers for one of the project's own targets.
function(tailors_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(
    ${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
                      -Wnon-virtual-dtor -Woverloaded-virtual $<$<BOOL:${TAILORS_WERROR}>:-Werror>
                      # Fused multiply-adds would round differently from one machine to the next.
                      -ffp-contract=off)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict) # A false alarm on std::string: GCC bug 105329.
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 15)
    target_compile_options(${target} PRIVATE -Wno-maybe-uninitialized) # A false alarm on an empty std::optional.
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
