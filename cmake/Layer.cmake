# tyne_join(TARGET sources...) has the sources of each folder compiled as one, which is about three
# times as quick and lets calls between them be inlined. So the files of a folder cannot use one
# name for two things, even in unnamed namespaces.
function(tyne_join target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TYNE_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(group ${folder} NAME)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

# tyne_layer(NAME [PLUGINS folder...]) makes the library tyne_NAME from the sources in and
# below the current folder.
#
# Files in a PLUGINS folder register themselves by name. Nothing refers to them, so a linker would
# leave them out of a library; they are handed to it as objects instead. Each is compiled alone.
function(tyne_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" PLUGINS)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(plugins "")
  foreach(folder IN LISTS layer_PLUGINS)
    file(GLOB found CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(APPEND plugins ${found})
  endforeach()

  list(REMOVE_ITEM sources "" ${plugins})
  add_library(tyne_${name} STATIC ${sources})
  target_include_directories(tyne_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  tyne_join(tyne_${name} ${sources})

  if(plugins)
    add_library(tyne_${name}_plugins OBJECT ${plugins})
    target_link_libraries(tyne_${name}_plugins PRIVATE tyne_base)
    add_dependencies(tyne_${name} tyne_${name}_plugins)
    target_link_libraries(tyne_${name} INTERFACE $<TARGET_OBJECTS:tyne_${name}_plugins>)
  endif()
endfunction()
