#!/usr/bin/env bash
# Makes a chain, spends it and verifies it, in a folder that is then removed.
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

show() {
    printf '\n# %s\n$ %s\n' "$1" "$2"
    eval "$2"
}

show 'Make a chain of a million values. Its anchor is public.' \
    'cairn init door.chain --length 1e6 | tee anchor.txt'
show 'Spend three.' 'cairn next door.chain --count 3 | tee values.txt'
show 'The file holds a few pebbles, not the chain.' 'cairn status door.chain'
show 'Spend all but the last 10,000.' 'cairn next door.chain --count 989,997 >> values.txt'
show 'Anyone can check them against the anchor.' "cairn verify $(cat anchor.txt) < values.txt"
