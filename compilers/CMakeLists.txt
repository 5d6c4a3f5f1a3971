tyne_layer(compilers APART *)
target_link_libraries(tyne_compilers PUBLIC tyne_isa)

# The Prolog library is built into the command.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS prolog/library.pl)
file(READ prolog/library.pl TYNE_LIBRARY)
configure_file(prolog/library.cpp.in prolog_library.cpp @ONLY)
target_sources(tyne_compilers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/prolog_library.cpp)
