#!/bin/bash
# Checks the amalgamation, runs the examples on an emulated micro:bit and Uno, and measures the core.
set -euo pipefail
scripts/need.sh build firmware
TARGETS=cairn-command scripts/build.sh build
core=build/amalgamation out=build/firmware board=examples/firmware
mkdir -p $out
warnings=(-pedantic -Wall -Wextra -Wconversion -Werror)

plan() {
    build/cairn plan --function aes128 "$@"
}

plan --length 2^12 --hashes 4 --c >$out/planned.h
for compiler in gcc clang; do
    $compiler -std=c11 "${warnings[@]}" -O2 -ffreestanding -c $core/cairn_core.c -o $out/host.o
    $compiler -std=c++11 "${warnings[@]}" -fsyntax-only -x c++ $core/cairn_core.h
done
avr-gcc -mmcu=atmega328p -std=c11 "${warnings[@]}" -fsyntax-only $core/cairn_core.c
printf '#include "%s.h"\n' planned planned cairn_core |
    avr-g++ -mmcu=atmega328p -std=c++11 "${warnings[@]}" -I$core -I$out -fsyntax-only -x c++ -

arm=(arm-none-eabi-gcc -mcpu=cortex-m0 -Os -std=c11 "${warnings[@]}" -ffunction-sections
    -fdata-sections "-I$core" "-I$board" "-I$out" "-Wl,--gc-sections")
"${arm[@]}" -ffreestanding -c $core/cairn_core.c -o $out/core.o
if arm-none-eabi-nm -uj $out/core.o | grep -vE '^(mem(cpy|move|set)$|__(aeabi|gnu|clz))'; then
    echo "The core must not need those." >&2
    exit 1
fi

# Links the sources with the core and the board.
link() {
    "${arm[@]}" --specs=nano.specs -nostartfiles -T $board/board.ld $board/{board,aes}.c $out/core.o \
        "$@" -o $out/program.elf
}

emulate() {
    timeout 900 qemu-system-arm -M microbit -display none -chardev file,id=out,path=$out/printed \
        -semihosting-config enable=on,chardev=out -kernel $out/program.elf "$@" </dev/null
}

# What was printed must be a chain, spent to its seed within a window of $1. $2 says how.
verify() {
    local anchor proved
    anchor=$(grep : $out/printed)
    proved=$(grep -v : $out/printed | build/cairn verify "$anchor" --window "$1")
    echo "$anchor was spent to $proved, $2"
    [[ $proved == aes128:0:* ]]
}

link $board/main.c
emulate
verify 513 "through four resets"
[[ $(grep -c restored $out/printed) == 4 ]]

link $board/shaped.c
emulate
verify 1 "under a shape"

checks/sketch.sh $core $out >$out/printed
verify 1 "on an Uno"

# The code for some calls, with the compiler's helpers but without memcpy, memmove and memset.
code_for() {
    "${arm[@]}" -nostdlib $out/core.o -lgcc -o $out/measured.elf "-Wl,--entry=$1" "${@/#/-u}" \
        -Wl,--unresolved-symbols=ignore-all
    arm-none-eabi-size $out/measured.elf | awk 'END { print $1 }'
}

missed=0
within() {
    if (($2 > $3)); then
        echo "$name: $1 is $2, and should be at most $3." >&2
        missed=1
    fi
}

line() {
    printf '%-20s %5s %5s %6s %5s %5s %6s %6s %7s %13s\n' "$@"
}

# Usage: measure NAME PLAN-OPTIONS [FLAG]
# Prints a line of the table, and leaves its figures in variables. `cairn plan` must have said the same.
measure() {
    local calls options said
    name=$1
    read -ra options <<<"--length 2^16 $2"
    [[ -z $2 ]] || plan "${options[@]}" --c >$out/planned.h
    link checks/footprint.c "${@:3}"
    emulate -icount shift=8
    read -r ram save table stack whole_stack hashes instructions aes <<<"$(<$out/printed)"
    # The calls that the program's own code makes, after the header has chosen among them.
    "${arm[@]}" -c checks/footprint.c "${@:3}" -o $out/footprint.o
    mapfile -t calls < <(arm-none-eabi-nm -uj $out/footprint.o | grep ^cairn_)
    whole_code=$(code_for "${calls[@]}")
    mapfile -t calls < <(printf '%s\n' "${calls[@]}" | grep -E '_(init|setup|next)')
    code=$(code_for "${calls[@]}")
    line "$name" "$ram" "$save" "$table" "$code" "$stack" "$whole_code" "$whole_stack" "$hashes" "$instructions"

    said=$(plan "${options[@]}")
    grep -q "^release   at most $hashes " <<<"$said"
    grep -q "^save      $save " <<<"$said"
    grep -qE "^RAM .* $ram (bytes|with)" <<<"$said"
    local before=under
    [[ $name != *labels ]] || before=or
    within code+ "$whole_code" $((1024 * $(sed -n "s/^flash.* $before \([0-9]*\) KiB.*/\1/p" <<<"$said")))
    within stack "$stack" 256
}

line '' RAM save shape code stack 'code+' 'stack+' hashes instructions
measure "the paper's" ''
within RAM "$ram" 320
within code "$code" 2048
papers_instructions=$instructions

for budget in '8 288' '4 576'; do
    read -r budget most_ram <<<"$budget"
    measure "--hashes $budget" "--hashes $budget" -DLABELS=0
    within RAM "$ram" "$most_ram"
    within "code for labels" "$(arm-none-eabi-nm $out/program.elf | grep -c label)" 0
    ((budget == 8)) || within instructions "$instructions" $((papers_instructions - 1))
    measure "  with labels" "--hashes $budget" -DLABELS=PLANNED_PEBBLES
done

name='the core'
read -r whole data bss _ < <(arm-none-eabi-size $out/core.o | tail -1)
within 'static data' $((data + bss)) 0
echo "+ is with export, import, skip and peek. The whole core has $whole bytes of code."
echo "The instructions are those of the worst release, with $aes for each AES."
exit $missed
