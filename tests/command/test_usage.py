"""Help, mistakes, and the manuals and completions that must agree with the code."""
import re

import pytest

from harness import PHRASE, ROOT, SEED, Terminal, cairn, run, seed_file


def commands():
    names = re.findall(r"^  ([a-z]+) ", cairn("--help").out, re.M)
    assert len(names) == 23
    return names


def options_of(command):
    return set(re.findall(r"^  (--[a-z-]+)", cairn(command, "--help").out, re.M))


def usage_of(command):
    return cairn(command, "--help").lines[0].removeprefix(f"Usage: cairn {command}")


def without_options(usage):
    """The words that stand for operands, brackets and all."""
    return re.sub(r"\[--.*?\]|\(--.*?\)|--\S+ \S+", "", usage).split()


def complaint(command, *words):
    """The first line on stderr, with no "cairn: " before it."""
    return cairn(command, *words, status=None).err.split("\n")[0].removeprefix("cairn: ")


def manual(name):
    page = run("mandoc", "-Tascii", "-Owidth=300", ROOT / "man" / name).out
    return re.sub(".\b", "", page)


def test_the_version_is_the_headers():
    version = re.search('CAIRN_VERSION "(.*)"', (ROOT / "include/cairn/core.h").read_text())[1]
    assert cairn("--version").out == f"cairn {version}"


def test_the_overview_has_a_line_for_each_command_under_headings():
    overview = cairn("--help").lines
    assert len(overview) <= 45 and max(map(len, overview)) <= 90
    assert len([line for line in overview if line.endswith(":")]) == 6


@pytest.mark.parametrize("command", ["anchor", "export"])
def test_a_chain_file_given_to_the_wrong_command_points_to_status(command):
    anchor = cairn("init door.chain --length 4").out
    assert "cairn status" in cairn(command, "door.chain", status=2).err
    assert anchor in cairn("status door.chain").out
    assert "cairn status" not in cairn(command, "absent", status=2).err


@pytest.mark.parametrize("speed", "12")
def test_a_schedule_may_be_spelt_as_in_the_paper(speed):
    assert (cairn(f"trace --length 16 --schedule speed-{speed}").out
            == cairn(f"trace --length 16 --schedule speed{speed}").out)


def test_a_trace_too_long_to_draw_points_to_csv():
    assert "--csv" in cairn("trace --length 65").err and not cairn("trace --length 64").err


def test_every_example_in_the_help_runs():
    seed_file()
    for command in commands():
        example = cairn(command, "--help").out.split("$ ", 1)[1]
        assert f"cairn {command}" in example
        run("bash", "-ec", example, stdin=PHRASE)


@pytest.mark.parametrize("words, cause", [
    ("", "Usage"), ("frob", "unknown command"), ("next", "needs a FILE"),
    ("sync a", "needs a VALUE"), ("next a b", "too many"), ("next a --len 3", "unknown option"),
    ("trace --len 3", "unknown option"), ("trace --length --csv", "needs a value"),
    ("next a --json", "no option --json"), ("init a", "needs --length"),
    ("init a --length", "needs a value"), ("init a --length 1 --length 2", "twice"),
    ("status a --json=1", "takes no value"), ("next absent", "No such file"),
    ("next .", "is a folder"), ("next -", "cannot be stdin"),
    ("init a --length 4 --schedule slow", "unknown schedule"),
    ("init a --length 4 --schedule rushing", "optimal"), ("init no/a --length 4", "No such file"),
    ("init a --length 4 --function sha3", "sha256"), ("trace --length 4 --csv --svg", "together"),
    ("plan", "--every"), ("plan --every 0s --for 1y", "at least"),
    ("plan --every 30 --for 1y", "not a time"), ("verify abcd", "FUNCTION:POSITION:HEX"),
    ("reverse --length 4 --seed-file - --memory 1K", "at least 4K"),
    ("reverse --length 4 --seed-file - --memory lots", "not a size"),
    ("plan --every 1d --for 12M", "months"), ("verify -", "both"), ("accept a -", "has ended"),
    ("plan --every 1d --for 5Min2M", "months"),
    (f"verify sha256:9:{SEED} - {SEED}", "the only one"),
    (f"verify sha256:9:{SEED} {SEED} --binary", "from stdin"),
    ("plan --length 9 --hashes 0", "too small"), ("plan --length 9 --c", "--c needs"),
    ("plan --length 9 --thorough", "--thorough needs"),
    ("plan --length 9 --hashes 2 --pebbles 5", "together"),
    ("plan --length 9 --hashes 2 --json --c", "together"),
    ("plan --length 9 --schedule rushing", "in place"),
    ("plan --length 2^32 --hashes 1", "the nearest that works is"),
    ("trace --length 9 --pebbles 1", "the nearest that works is 2 pebbles"),
    ("trace --length 9 --pebbles 4 --schedule all", "together"),
    ("reverse --length 4 --seed-file - --hashes 2 --memory 8K", "together"),
    ("init a --length 4 --schedule fibonacci", "is a shape"),
    ("accept alice", "more than a name"), ("otp 499", "otp-md5 499 ke1234")])
def test_a_mistake_is_exit_2_with_its_cause(words, cause):
    assert not cairn(words, status=2, says=cause).out


def test_each_usage_names_exactly_the_options_that_the_command_takes():
    every = set().union(*map(options_of, commands()))
    takes_value = {option for option in every if complaint("", option).endswith("needs a value")}
    for command in commands():
        named = set(re.findall(r"--[a-z-]+", usage_of(command)))
        assert named == options_of(command)
        for option in every - named:
            word = f"{option}=x" if option in takes_value else option
            assert complaint(command, word) == f"{command} has no option {option}"


def test_each_command_needs_exactly_what_its_usage_has_outside_brackets():
    for command in commands():
        required = re.sub(r"\[.*?\]|\(.*?\)", "", usage_of(command))
        operands = [word.rstrip(".") for word in without_options(required)]
        options = [f"{option}=x" for option in re.findall(r"--[a-z-]+", required)]
        for count, name in enumerate(operands):
            assert re.fullmatch(f"{command} needs an? {name}",
                                complaint(command, *operands[:count], *options))
        for option in options:
            others = [other for other in options if other != option]
            assert complaint(command, *operands, *others) == f"{command} needs {option[:-2]}"
        assert not re.fullmatch(rf"{command} needs (an? [A-Z]+|--\S+)",
                                complaint(command, *operands, *options))


def test_each_command_takes_as_many_operands_as_its_usage_shows():
    for command in commands():
        shown = without_options(usage_of(command))
        # The VALUE of accept may be a password of six words.
        endless = "..." in "".join(shown) or command == "accept"
        too_many = f"too many arguments for {command}"
        assert complaint(command, *["x"] * len(shown)) != too_many
        assert (complaint(command, *["x"] * (len(shown) + 1)) != too_many) == endless


@pytest.mark.parametrize("word", ["--help", "-h", "--version"])
def test_a_value_that_asks_for_help_is_not_success(word):
    checkers = {command for command in commands() if "VALUE" in usage_of(command)}
    assert checkers >= {"accept", "verify", "sync"}
    for command in checkers:
        for operands in ("door", word), (word, "00"), (word, word):
            assert not cairn(command, *operands, status=2).out
    for command in set(commands()) - checkers:
        assert cairn(command, "door", word).out


def test_options_may_stand_anywhere():
    assert cairn("--length=4 --csv trace").out == cairn("trace --csv --length 4").out


def test_long_work_shows_its_progress_on_a_terminal():
    terminal = Terminal(f"anchor --length 2^40 --seed-file {seed_file()}")
    terminal.wait_for(" left")
    terminal.type("\x03")
    assert terminal.finish() != 0 and "hashing: 0%" in terminal.shown


@pytest.mark.parametrize("command, cause", [
    ("reverse --length 4 --seed-file seed.hex --binary", "not for a terminal"),
    ("import", "cairn import < FILE")])
def test_a_terminal_is_refused_where_only_a_file_makes_sense(command, cause):
    seed_file()
    terminal = Terminal(command)
    assert terminal.finish() == 2 and cause in terminal.shown


def test_the_manual_gives_each_commands_usage_as_the_code_has_it():
    page = manual("cairn.1")
    usages = {cairn(command, "--help").lines[0].removeprefix("Usage: ") for command in commands()}
    section = page.split("\nCOMMANDS\n")[1].split("\nFUNCTIONS\n")[0]
    assert set(re.findall(r"^ {3,7}(cairn .*)", section, re.M)) == usages
    for line in cairn("functions").lines:
        assert line.split()[0] in page


def test_the_api_manual_names_exactly_what_the_headers_declare():
    headers = "".join(path.read_text() for path in (ROOT / "include/cairn").iterdir())
    declared = re.findall(r"^CAIRN_(?:API|CHECKED) [^(]*?(cairn_\w+)\(", headers, re.M)
    page = manual("cairn.3")
    assert set(re.findall(r"(cairn_\w+)\(", page)) == set(declared)
    statuses = re.search(r"enum cairn_status {(.*?)}", headers, re.S)[1]
    assert not [name for name in re.findall(r"CAIRN_\w+", statuses) if name not in page]


def test_the_modules_manual_names_its_options():
    source = (ROOT / "src/pam/pam_cairn.c").read_text()
    names = re.findall(r'{"(\w+)", &login', source) + re.findall(r'option, "(\w+=)"', source)
    assert len(names) == 8 and not [name for name in names if name not in manual("pam_cairn.8")]


def test_the_manuals_are_well_formed():
    assert not run("mandoc", "-Tlint", "-Wwarning", *(ROOT / "man").iterdir()).out


def bash_offers(*words):
    script = f'''source {ROOT}/completion/cairn.bash
        COMP_WORDS=(cairn "$@") COMP_CWORD=$#; _cairn; printf "%s\\n" "${{COMPREPLY[@]}}"'''
    return set(run("bash", "-c", script, "-", *words).lines)


def zsh_offers(*words):
    script = f'''compadd() {{ shift; print -l -- "$@" }}; _files() {{ }}
        words=(cairn "$@") CURRENT=$(($# + 1)); source {ROOT}/completion/cairn.zsh'''
    return set(run("zsh", "-fc", script, "-", *words).lines)


@pytest.mark.parametrize("offers", [bash_offers, zsh_offers])
def test_completion_offers_what_the_code_takes(offers):
    assert offers("") == set(commands())
    for command in commands():
        assert offers(command, "--") == options_of(command) | {"--help"}
    assert offers("init", "--schedule", "") == {"optimal", "speed2"}
    assert offers("outcomes", "--formula", "") == {"bustabit", "bcgame", "stake", "classic"}
    assert offers("plan", "--schedule", "") == {"optimal", "speed2", "fibonacci"}
    assert offers("init", "--function", "") == {row.split()[0] for row in cairn("functions").lines}
