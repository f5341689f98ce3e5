# One libFuzzer target for each parser, in the clang sanitizer build alone.
if(NOT SLFCHECK_SANITIZE OR NOT CMAKE_C_COMPILER_ID MATCHES Clang)
  return()
endif()

# The parsers are compiled a second time, with coverage, so that the other tests do not pay for it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS input/*.c report/*.c run/*.c referee/*.c)
list(FILTER sources EXCLUDE REGEX "/referee/(main|out_of_memory)\\.c$")
add_library(covered_parsers OBJECT ${sources} base/exact.c base/option.c base/rational.c base/settings.c
            sim/instance.c sim/policy.c verify/claim.c)
target_compile_options(covered_parsers PRIVATE -fsanitize=fuzzer-no-link)
add_dependencies(covered_parsers version)

file(GLOB sources CONFIGURE_DEPENDS tests/parsers/parse_*.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} covered_parsers core)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_test(NAME ${name} COMMAND bash ${PROJECT_SOURCE_DIR}/tests/parsers/fuzz.sh ${name} -seed=1 -runs=4000)
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT SLFCHECK_BUILD=${PROJECT_BINARY_DIR})
endforeach()
