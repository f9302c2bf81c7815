cairn_layer(rows
  rows.c format.c fields.c cells.c
  csv.c delimiter.c table.c json.c markup.c html.c xml.c xlsx.c zip.c inflate.c text.c words.c)
target_link_libraries(cairn-rows-layer PRIVATE PkgConfig::CAIRN_ZLIB)
