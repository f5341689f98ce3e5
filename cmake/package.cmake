# What `cmake --install` installs, and the Debian package that the target `package` makes of it.
set(man_page ${PROJECT_BINARY_DIR}/slfcheck.1.gz)
add_custom_command(OUTPUT ${man_page}
  COMMAND ${PROJECT_SOURCE_DIR}/packaging/man-page $<TARGET_FILE:slfcheck> ${man_page}
  DEPENDS slfcheck packaging/man-page VERBATIM)
add_custom_target(man_page ALL DEPENDS ${man_page})

install(TARGETS slfcheck slfcheck-referee)
install(DIRECTORY referee TYPE DOC) # to be read, and built anew
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME slfcheck)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs proof results TYPE DOC)

# The maintainer is whoever builds the package, as git knows them, or else the author of the last commit.
function(ask_git answer)
  execute_process(COMMAND git -C ${PROJECT_SOURCE_DIR} ${ARGN}
                  OUTPUT_VARIABLE output OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${answer} "${output}" PARENT_SCOPE)
endfunction()
if(NOT CPACK_PACKAGE_CONTACT)
  ask_git(user_name config user.name)
  ask_git(user_email config user.email)
  if(user_name AND user_email)
    set(CPACK_PACKAGE_CONTACT "${user_name} <${user_email}>")
  else()
    ask_git(CPACK_PACKAGE_CONTACT log -1 "--format=%an <%ae>")
  endif()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, jq")
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION [[
slfcheck tests, in exact rational arithmetic, that the online scheduler SLF
never holds more than ceil(1/eps) times as many jobs as the optimum. It checks
job files, sweeps families of instances, fuzzes, proves the bound for small
instances, and writes reports that anyone can replay.

The programs link GLPK, which is GPL-3.0-or-later.]])
include(CPack)
