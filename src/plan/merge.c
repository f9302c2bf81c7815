/* For fewer nodes. It builds the best shape again, with one node giving way to an earlier one. */
#include "plan/method.h"

/* Each method makes its nodes nearly in order of size, so a close one is a likely substitute. A
 * node that then no longer fits gives way too, to the one before it. */
void cairn_merge_build(struct workspace *work)
{
    const cairn_node *nodes = work->best->nodes;
    uint32_t *renamed = work->renamed;
    int32_t count = (int32_t)work->best->node_count;
    int32_t merged = random_between(work, 0, count - 1);
    int32_t substitute = merged - random_between(work, 1, 8);
    for (int32_t i = 1; i < count; i++) {
        uint32_t node = i == merged ? renamed[substitute > 0 ? substitute : LEAF]
                                    : cairn_pool_join(&work->pool, renamed[nodes[i].left],
                                                      renamed[nodes[i].right]);
        renamed[i] = node == NO_NODE ? renamed[i - 1] : node;
    }
    cairn_root_find(&work->root, &work->pool, work->tuning.score_count);
}
