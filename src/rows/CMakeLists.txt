cairn_layer(rows
  rows.c format.c fields.c cells.c split.c
  csv.c delimiter.c table.c json.c text.c words.c
  markup.c entities.c html.c spans.c xml.c xlsx.c sheets.c zip.c inflate.c)
target_link_libraries(cairn-rows-layer PRIVATE PkgConfig::CAIRN_ZLIB)
