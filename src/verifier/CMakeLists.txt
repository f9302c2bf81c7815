cairn_need(CAIRN_SQLITE sqlite3 libsqlite3-dev "-DCAIRN_VERIFIER=OFF builds libcairn alone.")
cairn_layer(verifier
  accept.c backup.c backup_reader.c batch.c change.c enroll.c export.c guard.c handle.c hold.c
  import.c list.c login.c merge.c record.c remove.c reuse.c schema.c sqlite.c sqlite_file.c
  sqlite_fork.c token.c window.c)
target_link_libraries(cairn-verifier-layer PRIVATE PkgConfig::CAIRN_SQLITE)

if(CAIRN_POSTGRESQL)
  # Only its headers: the library is loaded when a URL first asks for it.
  cairn_need(CAIRN_LIBPQ libpq>=14 libpq-dev "-DCAIRN_POSTGRESQL=OFF leaves PostgreSQL out.")
  target_sources(cairn-verifier-layer PRIVATE
    libpq.c postgresql.c postgresql_url.c postgresql_wire.c)
  target_include_directories(cairn-verifier-layer SYSTEM PRIVATE ${CAIRN_LIBPQ_INCLUDE_DIRS})
  target_compile_definitions(cairn-verifier-layer PRIVATE CAIRN_POSTGRESQL)
  if(APPLE)
    # The loader does not look in a package manager's folders.
    set(file ${CAIRN_LIBPQ_LIBDIR}/libpq.5.dylib)
  elseif(CMAKE_SYSTEM_NAME STREQUAL OpenBSD)
    # It numbers its libraries itself, and its loader takes the newest.
    set(file libpq.so)
  else()
    set(file libpq.so.5)
  endif()
  set_source_files_properties(libpq.c PROPERTIES COMPILE_DEFINITIONS CAIRN_LIBPQ_FILE="${file}")
endif()

cairn_library(verifier cairn-verifier verifier base platform)
foreach(form shared static)
  target_link_libraries(cairn-verifier-${form} PUBLIC cairn-${form}
    PRIVATE PkgConfig::CAIRN_SQLITE PkgConfig::CAIRN_NETTLE Threads::Threads ${CMAKE_DL_LIBS})
endforeach()
