cairn_layer(study drawing.c plan.c svg.c time.c trace.c)
