cairn_layer(outcome earlier.c formula.c rules.c)
# A fused multiply-add rounds once, where the sites' JavaScript rounds twice.
set_source_files_properties(rules.c PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
