# joinsim_rtl: the adapters, and behind them whatever RTL Verilator has built.
add_library(joinsim_rtl STATIC rtl_parameters.cpp rtl_accelerator.cpp)
joinsim_configure(joinsim_rtl)
target_link_libraries(joinsim_rtl PUBLIC joinsim_leapfrog)

if(JOINSIM_RTL)
  if(POLICY CMP0144)
    cmake_policy(SET CMP0144 NEW)  # or CMake warns of the VERILATOR_ROOT that Verilator sets
  endif()
  find_package(verilator QUIET HINTS $ENV{VERILATOR_ROOT})
endif()

if(JOINSIM_RTL AND verilator_FOUND)
  # A library of its own keeps the project's warnings off the generated code.
  add_library(joinsim_verilated STATIC)
  target_compile_definitions(joinsim_verilated PRIVATE VL_TIME_CONTEXT)
  file(STRINGS files.f rtl_files)
  function(joinsim_verilate prefix top package)
    verilate(joinsim_verilated PREFIX ${prefix} TOP_MODULE ${top} OPT_FAST -O1 OPT_SLOW -O0
             SOURCES ${package} ${rtl_files} pins/${top}.sv
             VERILATOR_ARGS --assert -Wno-lint -Wno-UNOPTFLAT -Wno-WIDTHCONCAT --unroll-count 4096
                            -fno-reorder  # or Verilator 5.032 gives wrong results: its pull request 6780
                            --expand-limit 2 --output-split 200000)  # which halve the time to compile
  endfunction()

  # The join for hardware.rtl_pes has the latencies of the preset rtl, and fits any address.
  file(READ presets/rtl.sv package)
  string(REGEX REPLACE "ITERATORS = [0-9]+" "ITERATORS = ${JOINSIM_RTL_ITERATORS}" package "${package}")
  string(REGEX REPLACE "ADDRESS_BITS = [0-9]+" "ADDRESS_BITS = 32" package "${package}")
  file(CONFIGURE OUTPUT join_config.sv CONTENT "${package}")
  joinsim_verilate(Vjoin_pins join_pins ${CMAKE_CURRENT_BINARY_DIR}/join_config.sv)
  target_sources(joinsim_rtl PRIVATE rtl_join.cpp)
  set(includes "#include \"modules/leapfrog/rtl/rtl_join.h\"\n")
  set(statements "  built.joinIterators = RtlJoin::mostIterators();
  built.makeJoin = [](const char* name, Clock& clock, unsigned iterators) {
    return std::make_unique<RtlJoin>(name, clock, iterators);
  };\n")

  # The whole accelerator: for what scripts/build-rtl has added, and for the tests.
  set(patterns ${PROJECT_BINARY_DIR}/rtl/*.sv)
  if(JOINSIM_TESTBENCHES)
    list(APPEND patterns presets/*.sv ${PROJECT_SOURCE_DIR}/testbenches/rtl/*.sv)
  endif()
  file(GLOB packages CONFIGURE_DEPENDS ${patterns})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS files.f presets/rtl.sv ${packages})
  foreach(file IN LISTS packages)
    cmake_path(GET file STEM name)
    joinsim_verilate(Vaccelerator_${name} accelerator_pins ${file})
    file(READ ${file} package)
    string(APPEND includes "#include <Vaccelerator_${name}.h>\n")
    string(APPEND constants "const char* const kPackageOf_${name} = R\"(${package})\";\n")
    string(APPEND statements
           "  built.accelerators.push_back({kPackageOf_${name}, makeAcceleratorPins<Vaccelerator_${name}>});\n")
  endforeach()

  get_target_property(generated joinsim_verilated INTERFACE_INCLUDE_DIRECTORIES)
  set_target_properties(joinsim_verilated PROPERTIES POSITION_INDEPENDENT_CODE ON
                        INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${generated}>"
                        INTERFACE_SYSTEM_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${generated}>")
  target_link_libraries(joinsim_rtl PRIVATE joinsim_verilated)
endif()

configure_file(built_rtl.cpp.in built_rtl.cpp @ONLY)
target_sources(joinsim_rtl PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_rtl.cpp)
