# tyne_join(TARGET sources... [APART folder...]) has the sources compiled as one, which is about
# three times as quick and lets calls between them be inlined. So they cannot use one name for two
# things, even in unnamed namespaces. Each folder in APART, or with * each folder, is joined by itself.
function(tyne_join target)
  cmake_parse_arguments(PARSE_ARGV 1 join "" "" APART)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TYNE_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS join_UNPARSED_ARGUMENTS)
    file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
    set(group ${target})
    if(path MATCHES "^([^/]+)/")
      if(CMAKE_MATCH_1 IN_LIST join_APART OR join_APART STREQUAL "*")
        set(group ${CMAKE_MATCH_1})
      endif()
    endif()
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

# tyne_layer(NAME [APART folder...] [PLUGINS folder...]) makes the library tyne_NAME from the sources
# in and below the current folder.
#
# Files in a PLUGINS folder register themselves by name. Nothing refers to them, so a linker would
# leave them out of a library; they are handed to it as objects instead. They are joined too, but
# each may call its constant `registered`.
function(tyne_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "APART;PLUGINS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(plugins "")
  foreach(folder IN LISTS layer_PLUGINS)
    file(GLOB found CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(APPEND plugins ${found})
  endforeach()

  list(REMOVE_ITEM sources "" ${plugins} ${TYNE_HOT_SOURCES})
  list(REMOVE_ITEM plugins "" ${TYNE_HOT_SOURCES})
  add_library(tyne_${name} STATIC ${sources})
  target_include_directories(tyne_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  tyne_join(tyne_${name} ${sources} APART ${layer_APART})

  if(plugins)
    add_library(tyne_${name}_plugins OBJECT ${plugins})
    target_link_libraries(tyne_${name}_plugins PRIVATE tyne_base)
    tyne_join(tyne_${name}_plugins ${plugins})
    set_target_properties(tyne_${name}_plugins PROPERTIES UNITY_BUILD_UNIQUE_ID registered)
    add_dependencies(tyne_${name} tyne_${name}_plugins)
    target_link_libraries(tyne_${name} INTERFACE $<TARGET_OBJECTS:tyne_${name}_plugins>)
  endif()
endfunction()

# tyne_cold(TARGET) is for code that a run spends little time in: -O1 compiles in half the time of -O3.
function(tyne_cold target)
  if(NOT CMAKE_CXX_FLAGS_RELEASE MATCHES "-O0")
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()
