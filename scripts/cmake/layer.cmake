# Gives a target the project's include path, warnings and build style.
function(joinsim_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_compile_options(${target} PRIVATE
                         -Wall -Wextra -Wconversion $<$<BOOL:${JOINSIM_WERROR}>:-Werror>)
  # Position-independent, so that a platform can link the library into a shared object. Without
  # interposition, calls within a layer are still inlined.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        UNITY_BUILD ${JOINSIM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Makes the library joinsim_NAME from the sources in and below FOLDERS, linked to the layers that it
# USES. An rtl folder builds itself, since it needs Verilator.
function(joinsim_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "FOLDERS;USES")
  list(TRANSFORM layer_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${layer_FOLDERS})
  list(FILTER sources EXCLUDE REGEX /rtl/)
  add_library(joinsim_${name} STATIC ${sources})
  joinsim_configure(joinsim_${name})
  target_link_libraries(joinsim_${name} PUBLIC ${layer_USES})
  # Files that are compiled alone would spend half of their time on the libraries' headers.
  set(headers <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <optional> <set> <span>
              <variant> <fmt/format.h>)
  if(JOINSIM_UNITY OR name STREQUAL sockets)
    return()
  elseif(name STREQUAL workload)
    target_precompile_headers(joinsim_workload PRIVATE ${headers})
  elseif(name STREQUAL base)
    target_precompile_headers(joinsim_base PRIVATE <systemc> <tlm> ${headers})
  else()
    target_precompile_headers(joinsim_${name} REUSE_FROM joinsim_base)
  endif()
endfunction()
