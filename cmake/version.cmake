# Runs at every build, so that a report names the commit that really made it.
set(commit unknown)
set(dirty 0)
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} rev-parse HEAD
                  OUTPUT_VARIABLE head OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failed ERROR_QUIET)
  execute_process(COMMAND git -C ${SOURCE} --no-optional-locks status --porcelain -- . :!results
                  OUTPUT_VARIABLE changes ERROR_QUIET)
  if(NOT failed)
    set(commit ${head})
  endif()
  if(changes)
    set(dirty 1)
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#define SLFCHECK_VERSION "@VERSION@"
#define SLFCHECK_COMMIT "@commit@"
#define SLFCHECK_DIRTY @dirty@
]] @ONLY)
