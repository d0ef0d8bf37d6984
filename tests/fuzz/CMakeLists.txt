foreach(name text npz trace settings)
  add_executable(fuzz_${name} ${name}.cc)
  tailors_compile_options(fuzz_${name})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  tailors_use_internals(fuzz_${name})
endforeach()

# Clang 14 cannot compile a coroutine, which the simulators are, with both libFuzzer's coverage and
# UBSan's check of calls through function pointers.
get_target_property(simulators tailors SOURCES)
list(FILTER simulators INCLUDE REGEX "tailors[./](dataflow.*[./]check|simulator)[./]")
set_property(SOURCE ${simulators} TARGET_DIRECTORY tailors APPEND PROPERTY COMPILE_OPTIONS
                                                                           -fno-sanitize=function)
