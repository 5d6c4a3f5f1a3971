tyne_layer(compilers APART *)
target_link_libraries(tyne_compilers PUBLIC tyne_isa)

# The languages' libraries are built into the command.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             prolog/library.pl curry/Prelude.curry curry/Search.curry curry/Flite.curry)
file(READ prolog/library.pl TYNE_LIBRARY)
file(READ curry/Prelude.curry TYNE_PRELUDE)
file(READ curry/Search.curry TYNE_SEARCH)
file(READ curry/Flite.curry TYNE_FLITE)
foreach(language prolog curry)
  configure_file(${language}/library.cpp.in ${language}_library.cpp @ONLY)
  target_sources(tyne_compilers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${language}_library.cpp)
endforeach()
tyne_cold(tyne_compilers)
