include(GoogleTest)

# Labels choose the tests of each preset in CMakePresets.json. A test runs under both sanitizers
# unless it is named here.
#
#   browser         it tests the page's scripts, which no sanitizer sees; test_report_inputs and
#                   test_dashboard_data have the program's part
#   accuracy        it judges how good the figures are, over many or large cases, and quicker tests
#                   run the same code
#   no-new-threads  whatever it runs on several threads, quicker tests run too
set(browser_scripts
    test_dashboard test_dashboard_baselines test_dashboard_paper test_dashboard_saving
    test_dashboard_sweeps test_dashboard_tables test_dashboard_tilers test_dashboard_view
    test_dashboard_compare test_dashboard_network)
set(accuracy_scripts test_published test_reference)
set(no-new-threads_scripts
    test_accelergy test_architectures test_calls test_formats test_ordinary test_real_files
    test_machine test_reasons test_rivals test_round_trips test_run test_schedule test_stored_0_1_0
    test_stored_0_2_0 test_sweep_inputs test_sweep_keeps_rows test_sweep_survival test_tile_places
    test_reorder test_storage test_tolerance test_units test_unused_settings test_views
    test_dashboard_data test_compare test_checkpoints test_operand_b test_ordinary_tables
    test_bootstrap test_brief test_unwritable)
set(accuracy_units "Guided.IsNeverWorse*:EquationsInTime.FavourNoTiling*:Tolerance.Sampled*")
set(no-new-threads_units "*OverManyChunks*:Guided.IsWithinOnePercent*:EquationsInTime.HoldUnder*")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cc support/*.cc)
add_executable(tailors_tests ${sources})
tailors_compile_options(tailors_tests)
tailors_compile_by_folder(tailors_tests)
target_compile_options(tailors_tests PRIVATE $<$<CONFIG:Release>:-O1> -Wno-conversion
                                             -Wno-sign-conversion)
tailors_use_internals(tailors_tests)
target_link_libraries(tailors_tests PRIVATE GTest::gmock GTest::gtest_main)
gtest_discover_tests(tailors_tests DISCOVERY_MODE PRE_TEST
                     TEST_FILTER -${accuracy_units}:${no-new-threads_units} PROPERTIES LABELS unit)
foreach(label accuracy no-new-threads)
  gtest_discover_tests(tailors_tests DISCOVERY_MODE PRE_TEST TEST_FILTER ${${label}_units}
                       PROPERTIES LABELS unit-${label})
endforeach()

# This program runs on one thread.
if(NOT TAILORS_SANITIZE_THREADS)
  add_executable(tailors_generated generated/main.cc generated/schemas.cc)
  tailors_compile_options(tailors_generated)
  tailors_compile_by_folder(tailors_generated)
  target_compile_options(tailors_generated PRIVATE -O0)
  tailors_use_internals(tailors_generated)
  add_test(NAME generated_files_are_current COMMAND tailors_generated ${PROJECT_SOURCE_DIR})
  set_tests_properties(generated_files_are_current PROPERTIES LABELS unit)
  add_custom_target(regenerate COMMAND tailors_generated ${PROJECT_SOURCE_DIR} write)
endif()

if(TAILORS_SANITIZE_THREADS)
  add_executable(planted_race threads/planted_race.cc)
  tailors_compile_options(planted_race)
  tailors_use_internals(planted_race)
  add_test(NAME a_planted_race_is_found COMMAND planted_race)
  set_tests_properties(a_planted_race_is_found PROPERTIES TIMEOUT 60 PASS_REGULAR_EXPRESSION "data race")
endif()

# The Python that is installed beside the libraries comes first: it is the one that has the packaged modules.
find_program(TAILORS_PYTHON python3 HINTS ${TAILORS_LIBZSTD_INCLUDE_DIR}/../bin)
if(NOT TAILORS_PYTHON)
  message(WARNING "python3 was not found, so the tests of the program are left out")
  return()
endif()
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  add_test(NAME cli.${name} COMMAND ${TAILORS_PYTHON} -B -m unittest -v ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  # CTest would report a skip even for a script that failed, so the pattern includes the "OK".
  set_tests_properties(
    cli.${name} PROPERTIES TIMEOUT 1200 ENVIRONMENT TAILORS=$<TARGET_FILE:tailors_cli>
                           SKIP_REGULAR_EXPRESSION "Ran 0 tests[^\n]*\n\nOK")
  foreach(label browser accuracy no-new-threads)
    if(name IN_LIST ${label}_scripts)
      set_property(TEST cli.${name} APPEND PROPERTY LABELS ${label})
    endif()
  endforeach()
endforeach()
# The longest tests start first, so that no core waits for them at the end.
set_tests_properties(cli.test_dashboard cli.test_round_trips cli.test_sweep cli.test_sweep_survival
                     PROPERTIES COST 100)

if(TAILORS_BUILD_PYTHON)
  file(GLOB scripts CONFIGURE_DEPENDS python/test_*.py)
  set(modules ${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/cli)
  foreach(script ${scripts})
    cmake_path(GET script STEM name)
    add_test(NAME python.${name} COMMAND Python::Interpreter -B -m unittest -v ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set_tests_properties(
      python.${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
                                "TAILORS=$<TARGET_FILE:tailors_cli>;PYTHONPATH=${modules};MPLBACKEND=Agg")
  endforeach()
endif()
