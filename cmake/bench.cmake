# The baseline gets the processor's best code. It is never installed.
include(CheckCCompilerFlag)
check_c_compiler_flag(-march=native HAVE_MARCH_NATIVE)
add_executable(baseline bench/baseline.c)
target_compile_options(baseline PRIVATE -O2 $<$<BOOL:${HAVE_MARCH_NATIVE}>:-march=native>)
target_link_libraries(baseline m)

add_executable(widths bench/widths.c)
target_link_libraries(widths core)

add_executable(engines bench/engines.c)
target_link_libraries(engines core)
