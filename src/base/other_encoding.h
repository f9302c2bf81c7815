/* Telling a value in base58 or base64, which Cairn does not read, from other text. */
#ifndef CAIRN_BASE_OTHER_ENCODING_H
#define CAIRN_BASE_OTHER_ENCODING_H

#include "base/span.h"

/* If the text could be `width` bytes in one of them: a sentence that says so, with the way out.
 * Otherwise NULL. */
const char *cairn_other_encoding(struct span text, size_t width);

#endif
