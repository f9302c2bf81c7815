cairn_layer(plan beam.c grid.c ladder.c merge.c plan.c pool.c regular.c root.c search.c)
