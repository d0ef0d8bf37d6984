include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tailors)
install(TARGETS tailors tailors_cli EXPORT tailors)
if(TARGET tailors_bench)
  install(TARGETS tailors_bench)
endif()
install(EXPORT tailors NAMESPACE tailors:: FILE tailorsTargets.cmake DESTINATION ${config_dir})
write_basic_package_version_file(tailorsConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/tailorsConfig.cmake cmake/LinkedDependencies.cmake
              ${PROJECT_BINARY_DIR}/tailorsConfigVersion.cmake DESTINATION ${config_dir})
install(DIRECTORY ${TAILORS_INCLUDE_DIR}/tailors TYPE INCLUDE)
install(DIRECTORY presets schemas traces examples DESTINATION ${CMAKE_INSTALL_DATADIR}/tailors)
install(FILES docs/tailors.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN tailors.1 EXCLUDE)
if(TAILORS_VEGA_DIR AND EXISTS /usr/share/doc/libjs-vega/copyright)
  install(FILES /usr/share/doc/libjs-vega/copyright TYPE DOC RENAME copyright.vega)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tailors maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_PACKAGE_DESCRIPTION "${PROJECT_DESCRIPTION}")
# The libraries that load on first use are not in the program's headers, so they are named here.
# The development packages are for programs that link to the library.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS ${TAILORS_LOADED_PACKAGES} libtbb-dev libabsl-dev
       nlohmann-json3-dev libisal-dev libxxhash-dev libhwy-dev libyaml-cpp-dev pkg-config)
include(CPack)
