cairn_layer(history
  anchor.c audit.c cell.c chain_fields.c findings.c intake.c numbering.c numbers.c outcomes.c proof.c
  reader.c report.c search.c values.c verdict.c verdict_outcomes.c verdict_rounds.c written.c)
