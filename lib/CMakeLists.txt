file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/presets/*.json tailors/report/dashboard/page/*.*)
list(TRANSFORM files REPLACE "^.*/([^/]+/[^/]+)$" "\\1=\\0")
list(TRANSFORM TAILORS_VEGA_SCRIPTS REPLACE "^.*/([^/]+)$" "vega/\\1=\\0" OUTPUT_VARIABLE vega)
list(APPEND files ${vega})
list(TRANSFORM files REPLACE "^[^=]+=(.*)$" "\\1" OUTPUT_VARIABLE paths)
set(embed ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
add_custom_command(
  OUTPUT embedded.cc
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=embedded.cc "-DFILES=${files}" -P ${embed}
  DEPENDS ${paths} ${embed}
  VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS tailors/*.cc)
add_library(tailors STATIC ${sources})
add_library(tailors::tailors ALIAS tailors)
tailors_compile_options(tailors)
if(TAILORS_SANITIZE_THREADS)
  # oneTBB's own templates are all in this file, which tells the sanitizer how they order tasks.
  set_source_files_properties(tailors/base/parallel.cc PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread
                                                                  SKIP_UNITY_BUILD_INCLUSION ON)
endif()
tailors_compile_by_folder(tailors)
target_sources(tailors PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cc)
set_target_properties(tailors PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(tailors PRIVATE -fno-semantic-interposition)
tailors_lay_out_headers(${CMAKE_CURRENT_SOURCE_DIR}/tailors)
target_include_directories(
  tailors
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}
  INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(tailors SYSTEM PRIVATE ${TAILORS_LOADED_INCLUDES})
target_compile_definitions(tailors PRIVATE ${TAILORS_LOADED_SONAMES})
# Only the levels that base/simd.h chooses among.
target_compile_definitions(
  tailors PRIVATE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2)")
target_link_libraries(
  tailors
  PUBLIC absl::cord absl::flat_hash_map absl::function_ref absl::statusor absl::str_format absl::strings
         nlohmann_json::nlohmann_json
  INTERFACE $<BUILD_INTERFACE:tailors_headers>
  PRIVATE absl::cleanup absl::flat_hash_set TBB::tbb PkgConfig::tailors_linked ${CMAKE_DL_LIBS})
if(TAILORS_GNU_ICONV)
  target_link_libraries(tailors PRIVATE ${TAILORS_GNU_ICONV})
endif()
# Unused libraries would still be loaded at every start.
target_link_options(tailors INTERFACE LINKER:--as-needed)
# A library that is loaded on first use may be in a module's folder, where the system would not look.
foreach(file ${TAILORS_LOADED_FILES})
  cmake_path(GET file PARENT_PATH folder)
  if(NOT folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
    target_link_options(tailors INTERFACE LINKER:-rpath,${folder})
  endif()
endforeach()
