joinsim_layer(workload FOLDERS support workload
              USES fmt::fmt ZLIB::ZLIB LibArchive::LibArchive Threads::Threads Boost::wave
                   $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:taocpp::pegtl>)
# Each is slow to compile and seldom changes. Wave's templates are not worth optimising fully.
set(preprocessor workload/datalog/syntax/preprocessor.cpp)
set_source_files_properties(${preprocessor} workload/datalog/syntax/parser.cpp
                            workload/functors/pattern.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(${preprocessor} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>
                            SKIP_PRECOMPILE_HEADERS ON)

# yaml-cpp names its target differently from version 0.8 on.
joinsim_layer(scenario FOLDERS scenario
              USES joinsim_workload joinsim_memory
                   $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

joinsim_layer(engines FOLDERS engines USES joinsim_scenario joinsim_rtl ${engine_layers})
set(table engines/leapfrog/area/synthesis.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(READ ${table} text)
file(CONFIGURE OUTPUT tables/synthesis_text.h @ONLY
     CONTENT "#pragma once\ninline const char* const kSynthesisText = R\"(@text@)\";\n")
target_include_directories(joinsim_engines SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/tables)
foreach(engine IN LISTS JOINSIM_ENGINES)
  string(APPEND engine_includes "#include \"platform/engines/${engine}/${engine}_engine.h\"\n")
  string(APPEND engine_names "\"${engine}\", ")
  string(APPEND engine_factories "${engine}::makeEngine, ")
endforeach()
configure_file(engines/engine_table.cpp.in engine_table.cpp @ONLY)
target_sources(joinsim_engines PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/engine_table.cpp)

joinsim_layer(results FOLDERS results USES joinsim_engines $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
include(results/report/assets.cmake)
joinsim_report_assets(${CMAKE_CURRENT_BINARY_DIR}/assets)
target_include_directories(joinsim_results SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets)
joinsim_layer(exploration FOLDERS exploration USES joinsim_results)

# What users link: the installed headers, which need only C++17, over the layers that they hide.
file(GLOB sources CONFIGURE_DEPENDS library/*.cpp)
add_library(joinsim_library STATIC ${sources})
add_library(joinsim::joinsim ALIAS joinsim_library)
joinsim_configure(joinsim_library)
set_target_properties(joinsim_library PROPERTIES EXPORT_NAME joinsim OUTPUT_NAME joinsim)
target_link_libraries(joinsim_library PUBLIC joinsim_systemc PRIVATE joinsim_results)
target_compile_features(joinsim_library INTERFACE cxx_std_17)
target_include_directories(joinsim_library PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/library>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
