#!/bin/bash
# Usage: layers.sh [SOURCE-FOLDER]
# A layer may include its own headers, the general helpers of the three lowest layers, and the public
# headers of the layers before it.
set -euo pipefail
cd "${1:-src}"

grep -rnE '^#include ("|<cairn/)' --include='*.[ch]' . | awk -F '[/:"<>]+' '
BEGIN {
    split("core base platform function bulk file otp verifier rows outcome history plan cli pam", layers, " ")
    for (i in layers) rank[layers[i]] = i + 0
    owner["shape.h"] = "core"
    owner["chain.h"] = "file"
    # The base layer defines the error sentence and hex, which this header declares.
    owner["function.h"] = "base"
}
{
    layer = $2
    for (at = 1; $at !~ /^#include/; at++);
    folder = $(at + 1)
    header = $(at + 2)
    public = folder == "cairn"
    if (public) folder = header in owner ? owner[header] : substr(header, 1, length(header) - 2)
    general = folder ~ /^(base|platform)$/ || (folder == "core" && header ~ /^(bits|bytes|hash|access)\.h$/)
    general = general || (folder == "rows" && header == "rows.h")
    general = general || (folder == "bulk" && header == "source.h")
    known = layer in rank && folder in rank
    if (known && (folder == layer || ((public || general) && rank[folder] < rank[layer]))) next
    print $0 "  is not for the " layer " layer"
    failed = 1
}
END { exit failed }'
