# libslfcheck, shared and static, with its pkg-config file and its CMake package.
add_custom_target(version
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${PROJECT_BINARY_DIR}/generated/version.h -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake
  BYPRODUCTS generated/version.h)

# With all its names, for the tests, the benchmarks and the fuzzer. It is never installed.
set(patterns referee base sim input opt verify fuzz report draw run campaign command library)
list(TRANSFORM patterns APPEND /*.c)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
list(FILTER sources EXCLUDE REGEX "/fuzz/targets/|/referee/(main|out_of_memory)\\.c$")
add_library(core STATIC ${sources})
add_dependencies(core version)
target_link_libraries(core PUBLIC ${SLFCHECK_LIBRARIES})
# `shrink` steers by doubles, and must reach the same instance with every compiler and processor.
target_compile_options(core PRIVATE ${OpenMP_C_FLAGS} -ffp-contract=off -fPIC -fno-semantic-interposition)
set_source_files_properties(fuzz/search/worker.c PROPERTIES
                            COMPILE_DEFINITIONS SLFCHECK_PREFIX="${CMAKE_INSTALL_PREFIX}")

# One object, in which only the names of slfcheck.h are left global.
set(object ${PROJECT_BINARY_DIR}/slfcheck.o)
add_custom_command(OUTPUT ${object} DEPENDS core VERBATIM
  COMMAND ${CMAKE_LINKER} -r -d --whole-archive $<TARGET_FILE:core> -o ${object}
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=slfcheck_* ${object})
add_library(static STATIC ${object})
add_library(shared SHARED ${object})
add_dependencies(shared static) # or both would make the object at once
set_target_properties(static shared PROPERTIES OUTPUT_NAME slfcheck LINKER_LANGUAGE C)
set_target_properties(shared PROPERTIES EXPORT_NAME slfcheck VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(static PUBLIC ${SLFCHECK_LIBRARIES})
target_link_libraries(shared PRIVATE ${SLFCHECK_LIBRARIES})

include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/slfcheck)
write_basic_package_version_file(slfcheck-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS static shared EXPORT slfcheck-config INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT slfcheck-config NAMESPACE slfcheck:: DESTINATION ${package})
install(FILES ${PROJECT_BINARY_DIR}/slfcheck-config-version.cmake DESTINATION ${package})
install(FILES include/slfcheck.h TYPE INCLUDE)

# Its paths are relative, since the prefix may be chosen when installing.
file(RELATIVE_PATH to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(needed ${SLFCHECK_LIBRARIES})
list(TRANSFORM needed PREPEND -l REGEX "^[a-z]")
list(JOIN needed " " needed)
file(CONFIGURE OUTPUT slfcheck.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${libdir}/@to_include@

Name: slfcheck
Description: @PROJECT_DESCRIPTION@
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
Libs: -L${libdir} -lslfcheck
Libs.private: @needed@
]])
install(FILES ${PROJECT_BINARY_DIR}/slfcheck.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
