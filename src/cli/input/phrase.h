/* Reading a pass phrase: from a terminal without echo, or else from the first line of stdin. */
#ifndef CAIRN_CLI_INPUT_PHRASE_H
#define CAIRN_CLI_INPUT_PHRASE_H

#include <stdbool.h>

/* With `confirm`, a terminal is asked twice. The phrase lasts until forget_phrase. */
const char *read_phrase(bool confirm);
void forget_phrase(void);

#endif
