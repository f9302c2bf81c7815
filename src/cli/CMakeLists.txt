file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.c)

# The readers of text are apart, so that the fuzzers can link them.
set(readers ${sources})
list(FILTER readers INCLUDE REGEX "(^|/)(batch|names)\\.c$")
cairn_layer(readers ${readers})

list(REMOVE_ITEM sources ${readers})
add_executable(cairn-command ${sources})
cairn_configure(cairn-command)
set_target_properties(cairn-command PROPERTIES OUTPUT_NAME cairn)
target_link_libraries(cairn-command PRIVATE cairn-readers-layer cairn-verifier-static m)
