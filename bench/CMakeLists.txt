add_executable(tailors_bench main.cc stages.cc targets.cc)
tailors_compile_options(tailors_bench)
tailors_compile_by_folder(tailors_bench)
tailors_use_internals(tailors_bench)
target_link_libraries(tailors_bench PRIVATE benchmark::benchmark)

# Users' sources see the headers as they are installed.
set(TAILORS_BENCH_SOURCES "" CACHE STRING "More sources for the benchmark, such as your own tilers")
if(TAILORS_BENCH_SOURCES)
  add_library(tailors_bench_extras OBJECT ${TAILORS_BENCH_SOURCES})
  target_link_libraries(tailors_bench_extras PRIVATE tailors::tailors benchmark::benchmark)
  target_link_libraries(tailors_bench PRIVATE tailors_bench_extras)
endif()

# The baseline for output counting, where it is installed.
find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(GRAPHBLAS_LIBRARY graphblas)
if(GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
  target_sources(tailors_bench PRIVATE graphblas.cc)
  target_compile_definitions(tailors_bench PRIVATE TAILORS_HAS_GRAPHBLAS
                                                   TAILORS_GRAPHBLAS_LIBRARY="${GRAPHBLAS_LIBRARY}")
  target_include_directories(tailors_bench SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
  target_link_libraries(tailors_bench PRIVATE ${CMAKE_DL_LIBS})
endif()
