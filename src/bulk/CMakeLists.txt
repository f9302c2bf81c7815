file(GLOB sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "_wasm\\.c$")
cairn_layer(bulk ${sources})
