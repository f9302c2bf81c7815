"""The library's readers, audit and verify, through one process that serves every case."""
import functools
import json
import subprocess
from types import SimpleNamespace

from harness import BUILD

SETTINGS = "anchor window format field rounds salt formula outcomes strict".split()


@functools.cache
def server():
    return subprocess.Popen(BUILD / "tests/dump_rows", stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE)


def text_of(characters):
    return characters.encode("latin-1").decode(errors="surrogatepass")


def ask(job, data, status, piece=1 << 20, **settings):
    """Asserts the exit status that the command would give, unless that is None."""
    data = data.encode() if isinstance(data, str) else data
    words = [job, len(data), piece, *(settings.pop(name, "") for name in SETTINGS)]
    assert not settings
    server().stdin.write("\t".join(map(str, words)).encode() + b"\n" + data)
    server().stdin.flush()
    answer = json.loads(server().stdout.readline())
    assert status in (None, answer["status"]), (answer, data[:3000])
    return answer


def rows(data, **settings):
    """The rows of data, each a list of (line, field, text)."""
    found = []
    for kind, continues, *cells in ask("rows", data, 0, **settings)["rows"][1:]:
        if kind == 0 and not continues:
            found.append([])
        if kind == 0:
            found[-1] += [(line, text_of(name), text_of(text)) for line, name, text in cells]
    return found


def audit(anchor, data, status=0, says="", **settings):
    """The report's JSON members, with `text`. `says` is in the text or the error."""
    answer = ask("audit", data, status, anchor=anchor, **settings)
    assert says in answer["text"] + answer["error"]
    return SimpleNamespace(**answer["report"], text=answer["text"], error=answer["error"],
                           status=answer["status"])


def verify(anchor, data, status=0, says="", **settings):
    """`text` is the lowest link proved. `says` is in a notice or the error."""
    answer = ask("verify", data, status, anchor=anchor, **settings)
    assert says in "\n".join(answer["notices"]) + answer["error"]
    return SimpleNamespace(**answer)
