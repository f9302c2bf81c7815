#!/usr/bin/env bash
# Usage: amalgamate.sh FOLDER
# Writes the core as one source file and one header. It also writes FOLDER/Cairn, which holds them
# as a library for Arduino, PlatformIO and Zephyr.
set -euo pipefail
mkdir -p "$1"
grep -hv '^#include <cairn/' include/cairn/{core,shape}.h bindings/firmware/choose.h >"$1/cairn_core.h"
{
    echo "/* Cairn's core in one file, made by 'make amalgamation'. */"
    echo '#include "cairn_core.h"'
    echo '#undef cairn_shaped_init'
    echo '#undef cairn_shaped_import'
    # What the core's files share is private here.
    sed -E 's/^[a-z_0-9]+ \*?cairn_[a-z_]+\(/static &/' src/core/{bits,bytes,hash,schedule,pebbler,frame,shaped,labels}.h
    # access.c serves only the library's other layers.
    for source in src/core/*.c; do
        [[ $source == */access.c ]] || cat "$source"
    done
} | grep -vE '^#include (<cairn/|"core/)' >"$1/cairn_core.c"

library=$1/Cairn
version=$(sed -n 's/^#define CAIRN_VERSION "\(.*\)"/\1/p' include/cairn/core.h)
rm -rf "$library"
mkdir -p "$library/src"
cp "$1"/cairn_core.[ch] "$library/src"
cp -R bindings/firmware/{examples,zephyr} "$library"
cp examples/firmware/aes.[ch] "$library/examples/OneValueAWake"
for manifest in library.properties library.json; do
    sed "s/@VERSION@/$version/" bindings/firmware/$manifest >"$library/$manifest"
done
echo "Wrote $1/cairn_core.c and .h, and the library $library" >&2
