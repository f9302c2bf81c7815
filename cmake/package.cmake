# The Debian package of what is installed. scripts/package.sh finishes it.

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Cairn project")
set(CPACK_PACKAGE_DESCRIPTION "The cairn command, its C libraries and headers, and a PAM module.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The SQL needs more of SQLite than the symbols show.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libsqlite3-0 (>= 3.24)")
# libpq is loaded on demand, and only static linking needs the other two.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libpq5 (>= 14)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "nettle-dev, zlib1g-dev, libsqlite3-dev")
include(CPack)
