/* Included before every file in the constant-time build. */
#include <valgrind/memcheck.h>

#define CAIRN_DECLASSIFY(verdict) (void)VALGRIND_MAKE_MEM_DEFINED(&(verdict), sizeof(verdict))
