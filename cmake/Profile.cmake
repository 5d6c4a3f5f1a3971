# The sources that run for every firing are taken out of their layers, and compiled together. With
# TYNE_PROFILE that is done twice: to count what tools/training does, and then with those counts.

# Each list is compiled as one.
set(hot_units firing logic blocks packet flit)
set(hot_firing isa/firing isa/memory isa/opcodes isa/opcodes/graphs isa/opcodes/histories isa/stores
               sim/engines/untimed)
set(hot_logic isa/logic isa/logic/opcodes)
set(hot_blocks hw/backplane.cpp hw/floorplan.cpp hw/kernel hw/memory hw/probes hw/processor hw/scheduler
               hw/network/tile_switches.cpp traces/critical_path.cpp)
set(hot_packet hw/network/models/packet.cpp)
set(hot_flit hw/network/models/flit.cpp hw/network/wormhole)

set(TYNE_HOT_SOURCES "")
if(TYNE_UNITY AND NOT TYNE_SANITIZE)
  foreach(unit IN LISTS hot_units)
    list(TRANSFORM hot_${unit} APPEND /*.cpp REGEX "/[a-z]+$")
    file(GLOB found CONFIGURE_DEPENDS ${hot_${unit}})
    list(APPEND TYNE_HOT_SOURCES ${found})
    set_property(SOURCE ${found} PROPERTY UNITY_GROUP ${unit})
  endforeach()
endif()

function(tyne_hot_library target)
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${TYNE_HOT_SOURCES})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_link_libraries(${target} PRIVATE tyne_base tyne_systemc Boost::headers)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
endfunction()

# Makes tyne_simulator, which is all the layers up to tyne_sim, whole.
function(tyne_simulator)
  add_library(tyne_simulator INTERFACE)
  target_link_libraries(tyne_simulator INTERFACE tyne_sim)
  if(NOT TYNE_HOT_SOURCES)
    return()
  endif()
  tyne_hot_library(tyne_tuned)
  add_dependencies(tyne_simulator tyne_tuned)
  target_link_libraries(tyne_simulator INTERFACE $<TARGET_OBJECTS:tyne_tuned>)
  if(NOT TYNE_PROFILE)
    return()
  endif()

  tyne_hot_library(tyne_counting)
  # The counts are found, and private functions known, by the name of this folder.
  set(counts ${PROJECT_BINARY_DIR}/profile)
  foreach(target IN ITEMS tyne_counting tyne_tuned)
    set_target_properties(${target} PROPERTIES CXX_COMPILER_LAUNCHER "")
    target_compile_options(${target} PRIVATE "SHELL:-dumpdir \"${counts}/\"")
  endforeach()
  target_compile_options(tyne_counting PRIVATE -fprofile-generate)
  set_target_properties(tyne_counting PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  # What the training does not reach is compiled as if there had been none. A packet's way is a chain of
  # small functions, so hot calls are inlined far beyond the usual limits.
  target_compile_options(tyne_tuned PRIVATE -fprofile-use -fprofile-partial-training -fno-tree-vectorize
    --param=max-inline-insns-auto=300 --param=max-inline-insns-single=600 --param=inline-unit-growth=200
    --param=large-function-growth=1000 --param=large-stack-frame-growth=4000 -Wno-missing-profile)

  add_executable(tyne_training EXCLUDE_FROM_ALL tools/training/main.cpp)
  target_link_libraries(tyne_training PRIVATE tyne_counting tyne_sim -fprofile-generate)
  add_custom_command(OUTPUT ${counts}/done
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${counts}
    COMMAND tyne_training ${PROJECT_SOURCE_DIR}
    COMMAND ${CMAKE_COMMAND} -E touch ${counts}/done
    DEPENDS $<TARGET_OBJECTS:tyne_counting> COMMENT "Running programs for the optimiser's profile"
    VERBATIM)
  add_custom_target(tyne_profile DEPENDS ${counts}/done)
  add_dependencies(tyne_tuned tyne_profile)
endfunction()
