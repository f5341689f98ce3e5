# slfcheck-fuzzer, the libFuzzer target. clang builds it, whichever compiler builds the rest.

# Never built: it puts the target's source among the compile commands, for clang-tidy and editors.
add_library(fuzzer_source OBJECT EXCLUDE_FROM_ALL fuzz/targets/search.c)

find_program(SLFCHECK_CLANG NAMES clang DOC "The clang that builds the libFuzzer targets")
if(SLFCHECK_CLANG AND NOT SLFCHECK_LIBFUZZER_LINKS)
  file(WRITE ${PROJECT_BINARY_DIR}/fuzzer/probe.c "int LLVMFuzzerTestOneInput(void) { return 0; }\n")
  execute_process(COMMAND ${SLFCHECK_CLANG} -fsanitize=fuzzer probe.c -o probe
                  WORKING_DIRECTORY ${PROJECT_BINARY_DIR}/fuzzer RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(NOT failed)
    set(SLFCHECK_LIBFUZZER_LINKS ON CACHE INTERNAL "")
  endif()
endif()
if(NOT SLFCHECK_CLANG OR NOT SLFCHECK_LIBFUZZER_LINKS)
  message(WARNING "fuzz and power will not run: install clang, libclang-rt-dev and g++")
  return()
endif()

set(sanitizers $<$<BOOL:${SLFCHECK_SANITIZE}>:-fsanitize=address,undefined$<SEMICOLON>-fno-sanitize-recover=all>)
get_directory_property(folders INCLUDE_DIRECTORIES)
list(REMOVE_ITEM folders ${CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES})
list(TRANSFORM folders PREPEND -I)

# libFuzzer sees the branches of the code that gives verdicts. The search's own would only be noise, so that
# comes from the libraries; these objects take the place of their namesakes there.
file(GLOB_RECURSE covered CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} sim/width/*.c)
set(objects)
foreach(source fuzz/targets/search.c ${covered})
  string(MAKE_C_IDENTIFIER ${source} name)
  set(object ${PROJECT_BINARY_DIR}/fuzzer/${name}.o)
  set(coverage)
  if(source IN_LIST covered)
    set(coverage -fsanitize-coverage=inline-8bit-counters,pc-table)
  endif()
  add_custom_command(OUTPUT ${object} DEPENDS ${source} DEPFILE ${object}.d COMMAND_EXPAND_LISTS VERBATIM
    COMMAND ${SLFCHECK_CLANG} -std=gnu11 -D_GNU_SOURCE -O2 -Wall -Wextra $<$<BOOL:${SLFCHECK_WERROR}>:-Werror>
            ${sanitizers} ${coverage} ${folders} -MD -MF ${object}.d -c ${PROJECT_SOURCE_DIR}/${source} -o ${object})
  list(APPEND objects ${object})
endforeach()

set(libraries ${SLFCHECK_LIBRARIES})
list(TRANSFORM libraries PREPEND -l REGEX "^[a-z]")
set(fuzzer ${PROJECT_BINARY_DIR}/slfcheck-fuzzer)
add_custom_command(OUTPUT ${fuzzer} DEPENDS ${objects} core COMMAND_EXPAND_LISTS VERBATIM
  COMMAND ${SLFCHECK_CLANG} -fsanitize=fuzzer ${sanitizers} ${objects}
          $<TARGET_FILE:core> -Wl,--as-needed ${libraries} -o ${fuzzer})
add_custom_target(fuzzer ALL DEPENDS ${fuzzer})
install(PROGRAMS ${fuzzer} DESTINATION libexec/slfcheck)

# bench/power builds and runs this.
add_executable(bench_power EXCLUDE_FROM_ALL bench/power.c)
target_link_libraries(bench_power core)
