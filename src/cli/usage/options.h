/* Every option of every command. A new one is a name here and a row in options.c. */
#ifndef CAIRN_CLI_USAGE_OPTIONS_H
#define CAIRN_CLI_USAGE_OPTIONS_H

/* Help lists them in this order. */
enum option {
    LENGTH,
    EVERY,
    FOR,
    SEED_FILE,
    FUNCTION,
    SCHEDULE,
    HASHES,
    PEBBLES,
    THOROUGH,
    MEMORY,
    ROUND,
    POSITION,
    COUNT,
    SKIP,
    FORMAT,
    FIELD,
    ROUNDS,
    SALT,
    FORMULA,
    OUTCOMES,
    WINDOW,
    STRICT,
    REPLACE,
    NEXT,
    IF_NEW,
    LINKS,
    BINARY,
    HEX,
    ANCHOR,
    CSV,
    SVG,
    JSON,
    C_SOURCE,
    DB,
    OPTION_COUNT
};

struct option_text {
    const char *name;
    const char *value; /* what help calls its value, or NULL if it takes none */
    const char *help;
};

extern const struct option_text options[OPTION_COUNT];

#endif
