#compdef cairn
# It asks the command's own help, and so keeps in step with it.
local help=$(cairn help $words[2] 2>/dev/null)
if ((CURRENT == 2)); then
    compadd -- $(cairn --help | sed -n 's/^  \([a-z]\{1,\}\) .*/\1/p')
elif [[ $words[CURRENT-1] == --function ]]; then
    compadd -- $(cairn functions | cut -d ' ' -f 1)
elif [[ $words[CURRENT-1] == --formula ]]; then
    compadd -- $(sed -n 's/^  --formula F *\([^;]*\).*/\1/p' <<<$help | tr -d ,)
elif [[ $words[CURRENT-1] == --schedule ]]; then
    compadd -- $(sed -n '1s/.*--schedule \([^]]*\).*/\1/p' <<<$help | tr '|' ' ')
elif [[ $words[CURRENT] == -* ]]; then
    compadd -- --help $(sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<$help)
else
    _files
fi
