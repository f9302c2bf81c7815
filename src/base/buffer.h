/* Text that grows. */
#ifndef CAIRN_BASE_BUFFER_H
#define CAIRN_BASE_BUFFER_H

#include "base/span.h"

/* Starts as zeros. The caller frees `text`, and may lower `size`. */
struct buffer {
    char *text;
    size_t size, room;
    bool failed; /* memory ran out, and something was not added */
};

/* Makes room for `more` bytes at the end and a NUL, and returns that end; NULL if it cannot. */
char *cairn_buffer_room(struct buffer *buffer, size_t more);

/* The buffer as an array that grows with zeros: item `index`, or NULL if memory ran out. */
void *cairn_buffer_item(struct buffer *buffer, size_t index, size_t item_size);

/* Both leave a NUL after the text. */
void cairn_buffer_add(struct buffer *buffer, struct span text);
__attribute__((format(printf, 2, 3))) void cairn_buffer_print(struct buffer *buffer,
                                                              const char *format, ...);

static inline struct span buffer_text(const struct buffer *buffer)
{
    return (struct span){buffer->text ? buffer->text : "", buffer->size};
}

#endif
