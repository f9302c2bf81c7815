# shellcheck shell=bash
# Sourced by the scripts that run tests. It changes only how long they take.

# Debian's psql is a Perl script that picks one of these, and takes longer than the query.
for programs in /usr/lib/postgresql/*/bin; do
    PATH=$programs:$PATH
done

# The tests sync files many thousands of times, so they work in memory unless TMPDIR says where.
if [[ -z ${TMPDIR-} && $(findmnt -nbo OPTIONS,AVAIL /dev/shm 2>/dev/null | tail -1) =~ ^(rw[^ ]*)\ +([0-9]+)$ &&
    ${BASH_REMATCH[1]} != *noexec* && ${BASH_REMATCH[2]} -gt $((2 << 30)) ]]; then
    TMPDIR=$(mktemp -d /dev/shm/cairn-XXXXXX)
    # Some tests act as another user.
    chmod 1777 "$TMPDIR"
    export TMPDIR
    trap 'rm -rf "$TMPDIR"' EXIT
fi
