#!/bin/bash
# Usage: amalgamate.sh FOLDER
# Writes the core as one source file and one header.
set -euo pipefail
mkdir -p "$1"
grep -hv '^#include <cairn/' include/cairn/{core,shape}.h >"$1/cairn_core.h"
{
    echo "/* Cairn's core in one file, made by 'make amalgamation'. */"
    echo '#include "cairn_core.h"'
    # What the core's files share is private here.
    sed -E 's/^[a-z_0-9]+ \*?cairn_[a-z_]+\(/static &/' src/core/{bits,bytes,hash,schedule,pebbler,frame,shaped,labels}.h
    # access.c serves only the library's other layers.
    for source in src/core/*.c; do
        [[ $source == */access.c ]] || cat "$source"
    done
} | grep -vE '^#include (<cairn/|"core/)' >"$1/cairn_core.c"
echo "Wrote $1/cairn_core.c and .h" >&2
