file(GLOB sources CONFIGURE_DEPENDS *.c)
cairn_layer(core ${sources})

add_library(cairn-core STATIC $<TARGET_OBJECTS:cairn-core-layer>)
add_library(cairn::core ALIAS cairn-core)
cairn_configure(cairn-core)
set_target_properties(cairn-core PROPERTIES EXPORT_NAME core)
