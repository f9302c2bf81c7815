# Programs for the slower checks. They are built only when a script here asks for them.

add_executable(constant_time EXCLUDE_FROM_ALL constant_time.c)
cairn_configure(constant_time)
target_link_libraries(constant_time PRIVATE cairn-static)

add_custom_target(fuzzers)
file(GLOB sources CONFIGURE_DEPENDS fuzz/*.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${source})
  cairn_configure(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE cairn-readers-layer cairn-verifier-static)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
