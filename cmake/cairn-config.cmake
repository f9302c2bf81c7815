# Gives cairn::core, cairn::cairn and cairn::verifier, and the last two with -static.
# Only the static ones need what is looked for here.
find_package(Threads QUIET)
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(CAIRN_NETTLE QUIET IMPORTED_TARGET nettle)
  pkg_check_modules(CAIRN_ZLIB QUIET IMPORTED_TARGET zlib)
  pkg_check_modules(CAIRN_SQLITE QUIET IMPORTED_TARGET sqlite3)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/cairn-targets.cmake)
