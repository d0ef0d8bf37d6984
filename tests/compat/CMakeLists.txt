# Builds the programs of release 0.1.0, from its sources in RELEASE, and the example of 0.2.0, from
# LATER_RELEASE, against an installed tailors.
cmake_minimum_required(VERSION 3.22)
project(released_programs CXX)

find_package(tailors REQUIRED)
find_package(CLI11 REQUIRED)
find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)
link_libraries(tailors::tailors)
include_directories(${RELEASE})
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
# Unity files include by absolute paths. In __FILE__, those would keep ccache from ever matching.
add_compile_options(-fmacro-prefix-map=${RELEASE}=release)

add_subdirectory(${RELEASE}/examples/own_tiler example)

file(GLOB sources ${RELEASE}/apps/tailors/*.cc)
add_executable(program ${sources})
target_link_libraries(program CLI11::CLI11)

file(GLOB sources ${RELEASE}/tests/*/*_test.cc ${RELEASE}/tests/support/*.cc)
add_executable(unit_tests ${sources})
target_link_libraries(unit_tests GTest::gmock GTest::gtest_main)

add_executable(header_tests api.cc api_0_2_0.cc wrappers.cc)
target_compile_definitions(header_tests PRIVATE TAILORS_EXAMPLE_MATRIX="release/traces/example.mtx")
target_link_libraries(header_tests GTest::gmock GTest::gtest_main)
set_target_properties(header_tests PROPERTIES UNITY_BUILD OFF)

file(GLOB sources ${LATER_RELEASE}/examples/own_tiler/*.cc)
add_executable(later_example ${sources})
set_target_properties(later_example PROPERTIES UNITY_BUILD OFF)

add_executable(bench ${RELEASE}/bench/main.cc ${RELEASE}/bench/stages.cc ${RELEASE}/bench/targets.cc)
target_link_libraries(bench benchmark::benchmark)
