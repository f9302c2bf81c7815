/* Threads that take the pieces of a stream in turn. */
#ifndef CAIRN_PLATFORM_RELAY_H
#define CAIRN_PLATFORM_RELAY_H

#include <stdbool.h>
#include <stddef.h>

/* What happens to each piece. `thread` counts from 0, and stays with the piece. */
struct stages {
    bool (*fetch)(void *context, size_t thread);  /* one at a time; false if there are no more */
    void (*work)(void *context, size_t thread);   /* side by side */
    bool (*finish)(void *context, size_t thread); /* in the order fetched; false drops the rest */
};

/* Takes pieces through the stages until they end. If a thread cannot be started, the others do its
 * share. No stage may fork. WebAssembly lacks this. */
void cairn_relay(const struct stages *stages, void *context, size_t threads);

#endif
