/* Operands that stand for a link or a value. Any fault ends the program. */
#ifndef CAIRN_CLI_INPUT_OPERAND_H
#define CAIRN_CLI_INPUT_OPERAND_H

/* The operand itself, or for "-" the one line of stdin that is not blank or a comment. */
const char *operand_text(const char *operand);

/* For an operand that was refused: if it names a file, says so. It never suggests pasting the
 * file into the command line, as it may hold secrets. */
void hint_if_file(const char *operand);

#endif
