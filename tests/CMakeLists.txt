require_library(cmocka cmocka.h libcmocka-dev)

add_library(test_support STATIC support.c)
target_link_libraries(test_support PUBLIC core ${cmocka_LIBRARY})

file(GLOB programs CONFIGURE_DEPENDS test_*.c)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(${name} ${program})
  if(name STREQUAL test_library)
    target_link_libraries(${name} shared ${cmocka_LIBRARY})
  else()
    target_link_libraries(${name} test_support)
  endif()
  target_compile_definitions(${name} PRIVATE SANITIZED=$<BOOL:${SLFCHECK_SANITIZE}> FUZZER_BUILT=$<TARGET_EXISTS:fuzzer>)
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT ASAN_OPTIONS=intercept_tls_get_addr=0) # see lib.sh
endforeach()
set_property(TEST test_edits APPEND PROPERTY ENVIRONMENT SLFCHECK_FUZZER=${PROJECT_BINARY_DIR}/slfcheck-fuzzer)

file(GLOB scripts CONFIGURE_DEPENDS cli/*.sh)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli_${name} COMMAND bash ${script})
  set_tests_properties(cli_${name} PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77
    ENVIRONMENT "SLFCHECK_BUILD=${PROJECT_BINARY_DIR};SLFCHECK_SANITIZE=$<BOOL:${SLFCHECK_SANITIZE}>")
endforeach()

file(GLOB modules CONFIGURE_DEPENDS program/test_*.py)
foreach(module ${modules})
  get_filename_component(name ${module} NAME_WE)
  string(REPLACE test_ program_ name ${name})
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B -m pytest -q -rs -p no:cacheprovider ${module})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300
    ENVIRONMENT "SLFCHECK_BUILD=${PROJECT_BINARY_DIR};SLFCHECK_SANITIZE=$<BOOL:${SLFCHECK_SANITIZE}>")
endforeach()
