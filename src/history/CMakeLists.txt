cairn_layer(history
  anchor.c audit.c cell.c chain_fields.c intake.c numbering.c numbers.c outcomes.c proof.c reader.c
  report.c search.c values.c verdict.c)
