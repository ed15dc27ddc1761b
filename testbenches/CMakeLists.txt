find_package(Catch2 3 QUIET)
if(NOT Catch2_FOUND)
  find_package(Catch2 2.13 REQUIRED)
endif()
include(Catch)
set(JOINSIM_WERROR OFF)  # it is for the source alone

# Catch2's implementation is slow to optimise and gains nothing from it.
add_library(joinsim_test_main STATIC support/main.cpp)
target_link_libraries(joinsim_test_main PUBLIC Catch2::Catch2 joinsim_systemc)
target_include_directories(joinsim_test_main PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(joinsim_test_main PRIVATE -O0)

# Makes NAME_testbench from the sources in and below FOLDERS. CTest runs each case in a process of
# its own, because SystemC elaborates once.
function(joinsim_testbench name)
  cmake_parse_arguments(PARSE_ARGV 1 bench "" "" "FOLDERS;USES")
  list(TRANSFORM bench_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${bench_FOLDERS})
  set(target ${name}_testbench)
  add_executable(${target} ${sources})
  joinsim_configure(${target})
  target_link_libraries(${target} PRIVATE joinsim_test_main ${bench_USES})
  target_compile_options(${target} PRIVATE -O0 -Wno-missing-field-initializers)
  target_compile_definitions(${target} PRIVATE JOINSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               JOINSIM_PROGRAM="$<TARGET_FILE:joinsim>"
                                               SC_INCLUDE_DYNAMIC_PROCESSES)
  add_dependencies(${target} joinsim)
  # A name that CMake splits, as at a semicolon, would match no case and so pass.
  catch_discover_tests(${target} PROPERTIES LABELS ${name} SKIP_REGULAR_EXPRESSION "skipped:.needs"
                                            FAIL_REGULAR_EXPRESSION "No.test.cases.matched")
endfunction()

joinsim_testbench(hardware FOLDERS tlm_sockets modules/base modules/memory modules/leapfrog
                  USES joinsim_leapfrog)
joinsim_testbench(hardware_of_papers FOLDERS modules/triejax modules/plasticine modules/dbmesh modules/gpulog
                  USES joinsim_triejax joinsim_plasticine joinsim_dbmesh joinsim_gpulog)
joinsim_testbench(platform FOLDERS platform/workload platform/scenario platform/engines platform/exploration sc_main
                  USES joinsim_exploration)
target_sources(platform_testbench PRIVATE released/release_test.cpp)

# The command line with a user's blocks registered.
add_executable(joinsim_extended user_blocks/copies.cpp user_blocks/plain.cpp
                                ${PROJECT_SOURCE_DIR}/examples/extension/merge_join.cpp)
joinsim_configure(joinsim_extended)
target_link_libraries(joinsim_extended PRIVATE joinsim::command_line)
target_compile_definitions(platform_testbench PRIVATE JOINSIM_EXTENDED="$<TARGET_FILE:joinsim_extended>")
add_dependencies(platform_testbench joinsim_extended)

joinsim_testbench(library FOLDERS platform/library USES joinsim_library joinsim_engines)

# The installed package, as a user's project finds it.
set(prefix ${CMAKE_CURRENT_BINARY_DIR}/installed)
add_test(NAME "The package installs" COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix})
set_tests_properties("The package installs" PROPERTIES FIXTURES_SETUP installed)

# Builds the project in FOLDER against the package, and runs the program of that name with any further
# arguments. It must print EXPECTED.
function(joinsim_package_test name folder expected)
  cmake_path(GET folder FILENAME program)
  string(MAKE_C_IDENTIFIER ${name} build_folder)
  add_test(NAME ${name}
           COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${folder} packaged/${build_folder}
                   --build-generator ${CMAKE_GENERATOR}
                   --build-options -DCMAKE_PREFIX_PATH=${prefix}
                   --test-command ${program} ${ARGN})
  set_tests_properties(${name} PROPERTIES
                       FIXTURES_REQUIRED installed PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

# Debian's own Python comes first, since that has the packages that scripts/test installs.
find_program(JOINSIM_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(part package schema manual)
  add_test(NAME "Python: the ${part}" COMMAND ${JOINSIM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/platform/python/test_${part}.py)
  set_tests_properties("Python: the ${part}" PROPERTIES FIXTURES_REQUIRED installed
                       ENVIRONMENT "PYTHONPATH=${prefix}/${JOINSIM_PYTHON_DIR};JOINSIM_PROGRAM=${prefix}/bin/joinsim")
endforeach()

set(examples ${prefix}/share/joinsim/examples)
set(triangles "triangle 1 2 3\ntriangle 1 2 4\ntriangle 1 3 4\ntriangle 2 3 4\n4 results")
joinsim_package_test("Example minimal" ${examples}/minimal ${triangles})
joinsim_package_test("Example riscv" ${examples}/riscv "\n4950 pairs")
joinsim_package_test("Example shared_dram" ${examples}/shared_dram "small: 11175 pairs.*large: 11175 pairs")
joinsim_package_test("Example extension" ${examples}/extension "4 of 4 points ok"
                     sweep ${examples}/extension/policies.sweep.yaml -o out)
joinsim_package_test("Example extension, with its join" ${examples}/extension "4 of 4 points ok"
                     sweep ${examples}/extension/joins.sweep.yaml -o out)
joinsim_package_test("Example hand_wired" ${examples}/hand_wired
                     "triangle 1 2 3.*triangle 1 2 4.*triangle 2 3 4.*2 pages filled")
add_test(NAME "Example dramsys says what it lacks"
         COMMAND ${CMAKE_COMMAND} -S ${examples}/dramsys -B packaged/dramsys -DCMAKE_PREFIX_PATH=${prefix})
set_tests_properties("Example dramsys says what it lacks" PROPERTIES
                     FIXTURES_REQUIRED installed PASS_REGULAR_EXPRESSION "DRAMSys was not found.*Generating done")
joinsim_package_test("The library links into a shared object" ${CMAKE_CURRENT_SOURCE_DIR}/plugin ${triangles})
joinsim_package_test("A program and a memory image of release 0.1.0 still run"
                     ${CMAKE_CURRENT_SOURCE_DIR}/released/0.1.0/program
                     "status 2, path 123, 3 pairs up to 23, 4 results, in both")

add_library(joinsim_measuring STATIC benchmarks/simulation.cpp)
joinsim_configure(joinsim_measuring)
target_link_libraries(joinsim_measuring PUBLIC joinsim_engines PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(joinsim_measuring PUBLIC JOINSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(joinsim_measuring PRIVATE -O0)

add_executable(joinsim_benchmark benchmarks/speed.cpp benchmarks/software_join.cpp)
add_executable(joinsim_input_benchmark benchmarks/loading.cpp)
add_executable(joinsim_size_benchmark benchmarks/real_sizes.cpp)
target_link_libraries(joinsim_size_benchmark PRIVATE nlohmann_json::nlohmann_json)
foreach(target joinsim_input_benchmark joinsim_size_benchmark)
  target_compile_definitions(${target} PRIVATE JOINSIM_PROGRAM="$<TARGET_FILE:joinsim>")
  add_dependencies(${target} joinsim)
endforeach()
file(GLOB tables CONFIGURE_DEPENDS validation/*.cpp)
add_executable(joinsim_validation ${tables})
target_compile_options(joinsim_validation PRIVATE -O0)
foreach(target joinsim_benchmark joinsim_input_benchmark joinsim_size_benchmark joinsim_validation)
  joinsim_configure(${target})
  target_link_libraries(${target} PRIVATE joinsim_measuring)
endforeach()

# Without JOINSIM_FUZZ they are only compiled, so that they keep up with the readers.
foreach(reader datalog facts scenario)
  if(JOINSIM_FUZZ)
    add_executable(fuzz_${reader} fuzz/${reader}.cpp fuzz/sc_main.cpp)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${reader} OBJECT fuzz/${reader}.cpp fuzz/sc_main.cpp)
  endif()
  joinsim_configure(fuzz_${reader})
  target_link_libraries(fuzz_${reader} PRIVATE joinsim_scenario)
endforeach()
