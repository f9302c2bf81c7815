# The two libraries that go into the wheel. build_wheel.py runs this.
cmake_minimum_required(VERSION 3.21)
project(cairn-python LANGUAGES C)

set(CAIRN_VERIFIER ON)
option(CAIRN_POSTGRESQL "Let the verifier use PostgreSQL (needs libpq's headers)" ON)
add_subdirectory(../.. cairn EXCLUDE_FROM_ALL)
target_sources(cairn-shared PRIVATE callbacks.c)

# Nettle and zlib go inside, so that the wheel stands alone. SQLite must not: two copies of it in one
# process, ours and that of Python's sqlite3, would undo each other's file locks.
function(link_inside prefix archive)
  find_library(${prefix}_ARCHIVE ${archive} HINTS ${${prefix}_LIBDIR})
  if(${prefix}_ARCHIVE)
    set_target_properties(PkgConfig::${prefix} PROPERTIES
      INTERFACE_LINK_LIBRARIES ${${prefix}_ARCHIVE})
  else()
    message(WARNING "There is no ${archive}, so this wheel will need that library's shared form.")
  endif()
endfunction()
link_inside(CAIRN_NETTLE libnettle.a)
link_inside(CAIRN_ZLIB libz.a)

# Under names of their own, they cannot be mistaken for another Cairn in the same process.
foreach(name cairn cairn-verifier)
  set_target_properties(${name}-shared PROPERTIES OUTPUT_NAME ${name}-python EXCLUDE_FROM_ALL OFF
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} BUILD_WITH_INSTALL_RPATH ON SUFFIX .so)
  cairn_look_beside(${name}-shared)
  set_property(TARGET ${name}-shared PROPERTY VERSION)
  set_property(TARGET ${name}-shared PROPERTY SOVERSION)
  cairn_link_if_able(${name}-shared --exclude-libs,ALL --strip-all)
endforeach()
