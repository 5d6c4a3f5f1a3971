find_package(GTest 1.10 REQUIRED)
include(GoogleTest)

if(TYNE_FUZZ)
  add_executable(tyne_fuzz fuzz/main.cpp support/any_input.cpp support/any_stored.cpp
                           support/mutation.cpp)
  target_link_libraries(tyne_fuzz PRIVATE tyne_simulator)
  target_link_options(tyne_fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(tyne_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX /fuzz/main.cpp$)
add_executable(tyne_tests ${sources})
tyne_join(tyne_tests ${sources} APART *)
target_link_libraries(tyne_tests PRIVATE tyne_api tyne_systemc nlohmann_json::nlohmann_json
                                         GTest::gmock)
target_compile_definitions(tyne_tests PRIVATE TYNE_COMMAND="$<TARGET_FILE:tyne>"
                                              TYNE_ROOT="${PROJECT_SOURCE_DIR}")
target_compile_options(tyne_tests PRIVATE -O0) # compiling the tests takes longer than running them
add_dependencies(tyne_tests tyne tyne_reference)
gtest_discover_tests(tyne_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 120)

if(TYNE_INSTALL)
  add_dependencies(tyne_tests tyne_library tyne_help)
  foreach(way IN ITEMS installed packaged fetched)
    add_test(NAME Install.${way}
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/install_test ${way} ${PROJECT_BINARY_DIR})
    set_tests_properties(Install.${way} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 COST 100
                                                   RESOURCE_LOCK install_manifest)
  endforeach()
  set_tests_properties(Install.fetched PROPERTIES RESOURCE_LOCK "")
endif()

add_test(NAME Build.SystemCsOwnPackageComesFirst
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/systemc_package_test ${CMAKE_CXX_COMPILER})
set_tests_properties(Build.SystemCsOwnPackageComesFirst PROPERTIES SKIP_RETURN_CODE 77)

add_test(NAME Build.EachLayerUsesOnlyThoseUnderIt COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/layers_test)

add_test(NAME Docs.EveryLinkAndPathLeadsSomewhere COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/links_test)

# The tutorial needs an installation, so Install.packaged follows it.
foreach(page IN ITEMS README docs/analysis docs/comparing docs/network)
  add_test(NAME Docs.QuotedOutputIsTrue/${page}
           COMMAND sh -c "PATH=\"$0:$PATH\" \"$1\" \"$2\"" $<TARGET_FILE_DIR:tyne>
                   ${CMAKE_CURRENT_SOURCE_DIR}/tools/page_test ${PROJECT_SOURCE_DIR}/${page}.md)
endforeach()

foreach(page IN ITEMS opcodes keys counters)
  add_test(NAME Docs.ReferenceIsCurrent/${page}
           COMMAND sh -c "\"$0\" $1 | diff -u \"$2\" -" $<TARGET_FILE:tyne_reference> ${page}
                   ${PROJECT_SOURCE_DIR}/docs/${page}.md)
endforeach()

add_dependencies(tyne_tests tyne_validation)
add_test(NAME Docs.TheValidationPageIsTrue
         COMMAND sh -c "\"$0\" validation >validation.md; agrees=$?; diff -u \"$1\" validation.md && exit $agrees"
                 $<TARGET_FILE:tyne_validation> ${PROJECT_SOURCE_DIR}/docs/validation.md)

add_dependencies(tyne_tests tyne_workloads)
add_test(NAME Docs.TheWorkloadsTableIsCurrent
         COMMAND sh -c "\"$0\" | diff -u \"$1\" -" $<TARGET_FILE:tyne_workloads>
                 ${PROJECT_SOURCE_DIR}/docs/workloads.md)
