# What `cmake --install` puts where, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)

set(made ${PROJECT_BINARY_DIR}/package)
file(MAKE_DIRECTORY ${made})
add_custom_command(OUTPUT ${made}/tyne.1 ${made}/tyne.bash ${made}/_tyne DEPENDS tyne_reference
  COMMAND tyne_reference man > ${made}/tyne.1
  COMMAND tyne_reference bash > ${made}/tyne.bash
  COMMAND tyne_reference zsh > ${made}/_tyne)
add_custom_target(tyne_help ALL DEPENDS ${made}/tyne.1)
# Every release keeps what the ones before it gave.
write_basic_package_version_file(${made}/TyneConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

# SystemC is often built by hand, in a folder that the loader does not search.
set_target_properties(tyne tyne_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS tyne)
install(TARGETS tyne_library EXPORT Tyne)
install(EXPORT Tyne NAMESPACE Tyne:: FILE TyneConfig.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Tyne)
install(FILES ${made}/TyneConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Tyne)
install(DIRECTORY api/include/ TYPE INCLUDE)
install(DIRECTORY configs examples workloads DESTINATION ${CMAKE_INSTALL_DATADIR}/tyne
        PATTERN build EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES ${made}/tyne.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/tyne.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME tyne)
# Debian's zsh looks in the first under /usr, and every zsh in the second under other prefixes.
foreach(folder IN ITEMS vendor-completions site-functions)
  install(FILES ${made}/_tyne DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Tyne project")
set(CPACK_PACKAGE_DESCRIPTION
    "Tyne runs LX, SASL, Prolog and other languages on a simulated machine that is\ndriven by control, data and demand tokens, and tells where the cycles went.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, gtkwave")
include(CPack)
