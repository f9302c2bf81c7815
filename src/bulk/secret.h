/* Memory for unspent values: zeroed at first, left out of core dumps, and wiped at the end. */
#ifndef CAIRN_BULK_SECRET_H
#define CAIRN_BULK_SECRET_H

#include <stddef.h>

/* Whole pages, or NULL. */
void *cairn_secret_new(size_t size);
void cairn_secret_free(void *memory, size_t size);

#endif
