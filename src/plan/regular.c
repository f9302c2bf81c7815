/* The two regular trees. In halves each node is the one before, twice. In Fibonacci's it is the one
 * before, with the one before that above it. */
#include "plan/method.h"

/* The root is not fitted to the budget: the certificate tells whether it is within it. */
static void build_regular(struct workspace *work, uint32_t right_lag)
{
    struct pool *pool = &work->pool;
    struct root *root = &work->root;
    uint32_t last = LEAF;
    for (;;) {
        uint32_t right = last < right_lag ? LEAF : last - right_lag;
        if (pool->nodes[last].size + pool->nodes[right].size >= work->length)
            break;
        last = cairn_pool_join(pool, last, right);
        if (last == NO_NODE)
            return;
    }
    for (root->count = 0; root->reach < work->length; root->reach += pool->nodes[last].size) {
        while (pool->nodes[last].size > work->length - root->reach)
            last--;
        root->regions[root->count++] = last;
    }
}

void cairn_halves_build(struct workspace *work)
{
    build_regular(work, 0);
}

void cairn_fibonacci_build(struct workspace *work)
{
    build_regular(work, 1);
}
