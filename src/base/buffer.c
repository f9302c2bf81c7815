#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/limit.h"

char *cairn_buffer_room(struct buffer *buffer, size_t more)
{
    if (more >= buffer->room - buffer->size) {
        size_t room = LIMIT(2, 1) * (buffer->size + more + 1);
        char *text = buffer->size + more < SIZE_MAX / 2 ? realloc(buffer->text, room) : NULL;
        buffer->failed |= !text;
        if (!text)
            return NULL;
        buffer->text = text;
        buffer->room = room;
    }
    return buffer->text + buffer->size;
}

void *cairn_buffer_item(struct buffer *buffer, size_t index, size_t item_size)
{
    size_t size = (index + 1) * item_size;
    if (size > buffer->size) {
        char *end = cairn_buffer_room(buffer, size - buffer->size);
        if (!end)
            return NULL;
        memset(end, 0, size - buffer->size);
        buffer->size = size;
    }
    return buffer->text + index * item_size;
}

void cairn_buffer_add(struct buffer *buffer, struct span text)
{
    char *end = cairn_buffer_room(buffer, text.size);
    if (!end)
        return;
    memcpy(end, text.text, text.size);
    end[text.size] = '\0';
    buffer->size += text.size;
}

void cairn_buffer_print(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = cairn_buffer_room(buffer, size);
    if (!end)
        return;
    va_start(arguments, format);
    vsnprintf(end, size + 1, format, arguments);
    va_end(arguments);
    buffer->size += size;
}
