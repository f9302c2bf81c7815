#!/usr/bin/env bash
# Usage: pytest.sh FOLDER
# Runs the test files side by side if it can, since the tests spend much of their time waiting.
set -euo pipefail
pytest=$(command -v pytest-3 || echo pytest)
if [[ $("$pytest" --help) == *--numprocesses* ]]; then
    set -- --numprocesses $(($("$(dirname "$0")/processors.sh") < 4 ? 3 : 4)) --dist loadfile "$@"
fi
exec "$pytest" "$@"
