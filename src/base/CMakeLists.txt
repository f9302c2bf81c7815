# Both libraries get a private copy of this layer, but only libcairn has the part that is exported.
cairn_layer(base buffer.c digest.c duration.c encoding.c json.c number.c other_encoding.c otp_hash.c)
target_link_libraries(cairn-base-layer PRIVATE PkgConfig::CAIRN_NETTLE)
cairn_layer(base-exported error.c hex.c otp_dictionary.c otp_words.c)
set_source_files_properties(hex.c PROPERTIES COMPILE_OPTIONS -O3)
