/* Memory that the command cannot go on without. */
#ifndef CAIRN_CLI_ALLOCATE_H
#define CAIRN_CLI_ALLOCATE_H

#include <stddef.h>

/* Returns `memory`, or ends the program if that is NULL. */
void *check_memory(void *memory);

/* Returns zeroed memory for the caller to free, or ends the program. */
void *allocate(size_t size);

#endif
