# shellcheck shell=bash
# Completion for cairn. It asks the command's own help, and so keeps in step with it.
_cairn() {
    local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} offers=
    if ((COMP_CWORD == 1)); then
        offers=$(cairn --help | sed -n 's/^  \([a-z]\{1,\}\) .*/\1/p')
    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --function ]]; then
        offers=$(cairn functions | cut -d ' ' -f 1)
    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --formula ]]; then
        offers=$(cairn help outcomes | sed -n 's/^  --formula F *\([^;]*\).*/\1/p' | tr -d ,)
    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --schedule ]]; then
        offers=$(cairn help "$command" 2>/dev/null |
            sed -n '1s/.*--schedule \([^]]*\).*/\1/p' | tr '|' ' ')
    elif [[ $word == -* ]]; then
        offers="--help $(cairn help "$command" 2>/dev/null | sed -n 's/^  \(--[a-z-]*\).*/\1/p')"
    fi
    read -rd "" -a COMPREPLY < <(compgen -W "$offers" -- "$word") || true
}
complete -o default -F _cairn cairn
