# What is installed.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cairn)
set(CAIRN_PAM_DIR "" CACHE STRING "Where pam_cairn.so goes, if not in LIBDIR/security")

# pkg-config splits its flags as a shell does.
foreach(folder PREFIX FULL_LIBDIR FULL_INCLUDEDIR)
  string(REGEX REPLACE "[ \t'\"#\\\\]" "\\\\\\0" pc_${folder} "${CMAKE_INSTALL_${folder}}")
endforeach()

# Installs headers and libraries, and NAME.pc for them.
function(cairn_install name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "REQUIRES;PRIVATE" "TARGETS;HEADERS")
  install(TARGETS ${its_TARGETS} EXPORT cairn-targets)
  list(TRANSFORM its_HEADERS REPLACE ".+" "include/cairn/\\0.h")
  install(FILES ${its_HEADERS} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cairn)
  configure_file(cmake/library.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

cairn_install(cairn-core TARGETS cairn-core HEADERS core shape)
install(FILES man/cairn.3 DESTINATION ${CMAKE_INSTALL_MANDIR}/man3)
install(FILES README.md CHANGELOG.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

# The firmware examples are built with the amalgamation, so it is installed beside them.
find_program(CAIRN_BASH bash NO_CMAKE_FIND_ROOT_PATH)
if(CMAKE_HOST_UNIX AND CAIRN_BASH)
  set(amalgamation ${PROJECT_BINARY_DIR}/amalgamation)
  file(GLOB_RECURSE its_sources CONFIGURE_DEPENDS
    include/* src/core/* bindings/firmware/* examples/firmware/*)
  add_custom_command(OUTPUT ${amalgamation}/cairn_core.c DEPENDS scripts/amalgamate.sh ${its_sources}
    COMMAND scripts/amalgamate.sh ${amalgamation} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
  add_custom_target(amalgamation ALL DEPENDS ${amalgamation}/cairn_core.c)
  install(DIRECTORY ${amalgamation}/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples/firmware)
endif()

if(CAIRN_HOSTED)
  cairn_install(cairn TARGETS cairn-shared cairn-static HEADERS function bulk chain otp history plan
    outcome PRIVATE "-lnettle -lz -pthread")
  install(FILES man/cairn-chain.5 DESTINATION ${CMAKE_INSTALL_MANDIR}/man5)
endif()

if(CAIRN_VERIFIER)
  if(NOT CMAKE_INSTALL_PREFIX STREQUAL /usr)
    cairn_look_beside(cairn-verifier-shared)
  endif()
  list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE dl)
  cairn_install(cairn-verifier TARGETS cairn-verifier-shared cairn-verifier-static HEADERS verifier
    REQUIRES cairn PRIVATE "-lsqlite3 -lm ${dl}")
  install(TARGETS cairn-command)
  install(FILES man/cairn.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES completion/cairn.bash RENAME cairn
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  # Debian's zsh looks in one folder under /usr, and in another under /usr/local.
  install(FILES completion/cairn.zsh RENAME _cairn DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/$<IF:$<STREQUAL:${CMAKE_INSTALL_PREFIX},/usr>,vendor-completions,site-functions>)
endif()

if(CAIRN_PAM)
  if(NOT CAIRN_PAM_DIR)
    set(CAIRN_PAM_DIR ${CMAKE_INSTALL_LIBDIR}/security)
  endif()
  install(TARGETS pam_cairn DESTINATION ${CAIRN_PAM_DIR})
  install(FILES man/pam_cairn.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
endif()

install(EXPORT cairn-targets NAMESPACE cairn:: DESTINATION ${package_dir})
write_basic_package_version_file(cairn-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/cairn-config.cmake ${PROJECT_BINARY_DIR}/cairn-config-version.cmake
  DESTINATION ${package_dir})
