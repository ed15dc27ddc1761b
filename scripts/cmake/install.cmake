# What `cmake --install` and `cpack` give: the program, the library with its package config, the
# Python package, the scenarios, the RTL and the docs.

include(CMakePackageConfigHelpers)

install(TARGETS joinsim)
install(TARGETS joinsim_command_line joinsim_exploration joinsim_results
                joinsim_library joinsim_engines joinsim_scenario joinsim_workload joinsim_rtl
                ${engine_layers} joinsim_memory joinsim_base joinsim_sockets joinsim_systemc
        EXPORT joinsim-targets)
if(TARGET joinsim_verilated)
  install(TARGETS joinsim_verilated EXPORT joinsim-targets)
endif()
install(DIRECTORY platform/library/joinsim TYPE INCLUDE)
install(DIRECTORY scenarios examples DESTINATION ${CMAKE_INSTALL_DATADIR}/joinsim)
install(DIRECTORY modules/leapfrog/rtl DESTINATION ${CMAKE_INSTALL_DATADIR}/joinsim
        FILES_MATCHING PATTERN *.sv PATTERN files.f)
set(JOINSIM_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, below the prefix")
install(DIRECTORY platform/python/joinsim DESTINATION ${JOINSIM_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/joinsim)
install(EXPORT joinsim-targets NAMESPACE joinsim:: DESTINATION ${package_folder})
write_basic_package_version_file(joinsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES scripts/cmake/joinsim-config.cmake scripts/cmake/find_systemc.cmake
              ${PROJECT_BINARY_DIR}/joinsim-config-version.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The joinsim project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libsystemc-dev, libarchive-dev, libboost-program-options-dev, libboost-wave-dev, libboost-thread-dev, libfmt-dev, libyaml-cpp-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3)
include(CPack)
