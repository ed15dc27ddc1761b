# Defines joinsim::joinsim and joinsim::command_line. Each brings SystemC, and the SC_CPLUSPLUS that
# SystemC was built with.

include(CMakeFindDependencyMacro)
find_dependency(Boost CONFIG COMPONENTS wave)
find_dependency(fmt)
find_dependency(LibArchive)
find_dependency(Threads)
find_dependency(yaml-cpp)
find_dependency(ZLIB)
find_package(Boost CONFIG QUIET COMPONENTS program_options)  # only the command line needs it
include(${CMAKE_CURRENT_LIST_DIR}/find_systemc.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/joinsim-targets.cmake)
