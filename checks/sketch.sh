#!/bin/bash
# Usage: sketch.sh AMALGAMATION FOLDER
# Builds the library's sketch for an Uno, as the Arduino IDE does, and runs it under simavr from a
# random seed. Prints what it sent.
set -euo pipefail
libraries=$(realpath "$1") out=$(realpath "$2")/uno
mkdir -p "$out"

# Debian's Arduino core uses DECIMAL_DIG, which Debian's avr-g++ does not define.
arduino-builder -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder \
    -tools /usr/bin -libraries "$libraries" -fqbn arduino:avr:uno -build-path "$out" \
    -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ \
    "$libraries/Cairn/examples/OneValueAWake/OneValueAWake.ino" >&2

head -c 16 /dev/urandom >"$out/seed"
avr-objcopy -I binary -O ihex --change-addresses 0x810000 "$out/seed" "$out/seed.hex"
timeout 300 simavr -m atmega328p -f 16000000 -ee "$out/seed.hex" -ff "$out/OneValueAWake.ino.hex" &>"$out/log"
grep -q 'the chain is spent' "$out/log"
grep -oE '(aes128:[0-9]+:)?[0-9A-F]{32}' "$out/log"
