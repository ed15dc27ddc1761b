cmake_minimum_required(VERSION 3.22)
project(joinsim VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "A SystemC/TLM-2.0 virtual platform for database-join hardware")

option(JOINSIM_TESTBENCHES "Build the testbenches and benchmarks" OFF)
option(JOINSIM_RTL "Build the RTL join if Verilator is found" ON)
set(JOINSIM_RTL_ITERATORS 8 CACHE STRING "Iterators of the RTL join, 2 to 255")
option(JOINSIM_UNITY "Compile each layer as one unit: faster to build and to run" ON)
option(JOINSIM_FUZZ "Link the fuzz targets, which needs clang" OFF)
option(JOINSIM_WERROR "Treat warnings in the source as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(scripts/cmake/systemc.cmake)
include(scripts/cmake/layer.cmake)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS program_options wave)
find_package(fmt 9 REQUIRED)
find_package(LibArchive 3.4 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(pegtl 3.2 REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp 0.7 REQUIRED)
find_package(ZLIB REQUIRED)

# Each is a folder of that name in modules/ and in platform/engines/. The first is the default.
set(JOINSIM_ENGINES leapfrog triejax plasticine dbmesh gpulog)
list(TRANSFORM JOINSIM_ENGINES PREPEND joinsim_ OUTPUT_VARIABLE engine_layers)

add_subdirectory(tlm_sockets)
add_subdirectory(modules)
add_subdirectory(platform)
add_subdirectory(sc_main)

if(PROJECT_IS_TOP_LEVEL)
  include(scripts/cmake/install.cmake)
endif()

if(JOINSIM_TESTBENCHES)
  enable_testing()
  add_subdirectory(testbenches)
endif()
