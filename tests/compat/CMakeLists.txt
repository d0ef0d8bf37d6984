# Builds the programs of a release, from its sources in RELEASE, against an installed tailors.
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

add_subdirectory(${RELEASE}/examples/own_tiler example)

file(GLOB sources ${RELEASE}/apps/tailors/*.cc)
add_executable(program ${sources})
target_link_libraries(program CLI11::CLI11)

file(GLOB sources ${RELEASE}/tests/*/*_test.cc ${RELEASE}/tests/support/*.cc)
add_executable(unit_tests ${sources})
target_link_libraries(unit_tests GTest::gmock GTest::gtest_main)

add_executable(header_tests api.cc wrappers.cc)
target_compile_definitions(header_tests PRIVATE TAILORS_EXAMPLE_MATRIX="${RELEASE}/traces/example.mtx")
target_link_libraries(header_tests GTest::gmock GTest::gtest_main)
set_target_properties(header_tests PROPERTIES UNITY_BUILD OFF)

add_executable(bench ${RELEASE}/bench/main.cc ${RELEASE}/bench/stages.cc ${RELEASE}/bench/targets.cc)
target_link_libraries(bench benchmark::benchmark)
