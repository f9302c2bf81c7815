#include <stdio.h>

#include "cli/output/exit.h"
#include "cli/usage/arguments.h"

int run_functions(const struct arguments *arguments)
{
    (void)arguments;
    for (size_t i = 0; cairn_function_list(i); i++) {
        cairn_function *f;
        check(cairn_function_open(&f, cairn_function_list(i)));
        printf("%-10s  %2zu bytes  %s\n", cairn_function_name(f), f->width,
               cairn_function_kernels(f));
        cairn_function_close(f);
    }
    return EXIT_DONE;
}
