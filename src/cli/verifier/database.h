/* What the verifier's commands share. */
#ifndef CAIRN_CLI_VERIFIER_DATABASE_H
#define CAIRN_CLI_VERIFIER_DATABASE_H

#include <cairn/verifier.h>

#include "cli/usage/arguments.h"

/* Opens --db, else $CAIRN_DB, else the user's own file, and makes it if need be. */
cairn_status try_database(cairn_verifier **verifier, const struct arguments *arguments);

/* The same, but it ends the program on failure. */
cairn_verifier *open_database(const struct arguments *arguments);

#endif
