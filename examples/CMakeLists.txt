# The examples in C, built with the tests, which run them.

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
foreach(path galileo tesla identify/device identify/server)
  get_filename_component(name ${path} NAME)
  add_executable(${name} ${path}.c)
  cairn_configure(${name})
  target_link_libraries(${name} PRIVATE cairn::verifier cairn::cairn PkgConfig::CAIRN_NETTLE)
endforeach()
