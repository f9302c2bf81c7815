"""cairn audit: anchors, functions, fields, and what it tells a person."""
import base64
import json
from pathlib import Path

import pytest

from harness import Terminal, cairn, chain, lines, link, password, seed_file

VALUES = chain(3000)
TOP = VALUES[3000]
ANCHOR = link(VALUES)
A, B, C, D = VALUES[2999:2995:-1]
SALT = "5a" * 32


def audit(*words, **options):
    return json.loads(cairn("audit --json", *words, **options).out)


@pytest.mark.parametrize("anchor", [TOP, "0x" + TOP.upper(), f"sha256:{TOP}", f"SHA256:3e3:{TOP}",
                                    f"sha256:3,000:{TOP}", f' "{ANCHOR}" ',
                                    f"The 10,000,000th hash is: {TOP}.", f"Anchor\n({ANCHOR})"])
def test_an_anchor_is_taken_as_it_is_published(anchor):
    assert audit(anchor, B, A) == dict(
        proved=True, function="sha256", values=2, first_round=1, last_round=2, missing=0,
        repeats=0, unchecked=[], faults=[], warnings=[], undecided=0, format="text", rounds=None,
        formula=None, outcomes=0, fields=["column 1"], outcome_fields=[])


@pytest.mark.parametrize("count", [1, 5])
def test_every_function_in_use_is_found(count):
    rows = [line.split()[:2] for line in cairn("functions").lines] + [["sha256,bytes=16", 16]]
    for name, width in rows:
        options = f"--function {name} --length 9000 --seed-file {seed_file('7a' * int(width))}"
        anchor = cairn(f"anchor {options}").out.split(":")[-1]
        report = audit(anchor, *cairn(f"reverse {options}").lines[-count:])
        assert (report["function"], report["last_round"]) == (name, 9000)


def test_links_give_their_function_and_must_state_their_true_positions():
    function = "keccak256,bytes=20,prefix=" + "ab" * 20
    anchor = cairn(f"init a.chain --length 50 --function {function}").out
    links = cairn("next a.chain --count 3 --links").lines
    assert audit(anchor.split(":")[-1], stdin=lines(links))["function"] == function
    links[1] = links[1].replace(":48:", ":40:")
    assert "position 40" in audit(anchor, stdin=lines(links), status=1)["faults"][0]["cause"]
    cairn("audit", ANCHOR, stdin=f"keccak256:2999:{A}", status=2, says="keccak256")


def test_a_long_list_of_links_keeps_each_position():
    values = chain(9000)
    links = [link(values, position) for position in range(9000)]
    links[5] = links[5].replace(":5:", ":4:")
    report = audit(link(values), stdin=lines(links), status=1)
    assert [fault["line"] for fault in report["faults"]] == [6]


def test_a_salted_chain_takes_links_in_any_order_and_bare_values_in_order():
    anchor = cairn("init a.chain --length 50 --function sha256,salt=" + SALT).out
    links = cairn("next a.chain --count 9 --links").lines
    bare = [text.split(":")[-1] for text in links]
    for values in links[::-2], bare, bare[::-1]:
        assert audit(anchor, stdin=lines(values))["values"] == len(values)
    rows = [f"{value},{SALT}" for value in bare[:4] + bare[3:]]
    assert audit(anchor, stdin=lines(["hash,salt", *rows]))["values"] == 9
    cairn("audit", anchor.replace(":50:", ":"), bare[0], status=2, says="needs its position")


def test_nothing_lies_below_position_zero():
    report = audit(f"sha256:2:{TOP}", A, B, C, status=1)
    assert [fault["line"] for fault in report["faults"]] == [3]


def test_fields_are_checked_whole_or_named():
    text = lines(["round,previous,hash,salt", f"1,{TOP},{A},{SALT}", f"2,{A},{B},{SALT}",
                  f"3,{'1' * 64},{C},{SALT}", f"4,{C},,{SALT}", f"# also {D}"])
    assert [fault["line"] for fault in audit(ANCHOR, stdin=text, status=1)["faults"]] == [4]
    for field in "HASH", "3":
        report = audit(ANCHOR, "--field", field, stdin=text)
        assert (report["values"], report["unchecked"]) == (3, ["previous", "salt", "comments"])
    assert not audit(ANCHOR, "--field", "salt", stdin=text, status=1)["proved"]
    cairn("audit", ANCHOR, "--field", "seed", stdin=text, status=2, says="previous, hash, salt")
    cairn("audit", ANCHOR, "--rounds", "id", stdin=text, status=2, says="no field is called 'id'")


def test_one_games_details_are_found_among_other_hashes():
    text = json.dumps(dict(salt=SALT, terminating=TOP, block="07" * 32, game=VALUES[5]))
    report = audit(TOP, stdin=text)
    assert (report["last_round"], report["unchecked"]) == (2995, ["salt", "block"])


def test_a_forged_pair_cannot_vouch_for_itself():
    forged = chain(1, "77" * 32)
    text = lines(["next,hash", f"{SALT},{A}", f"{forged[1]},{forged[0]}"])
    assert audit(ANCHOR, stdin=text, status=1)["faults"][0]["line"] == 3


@pytest.mark.parametrize("text, line", [
    (f"round,hash\n1,{A}\n2,MISSING\n3,{C}\n", 3), (f"round,hash\n3,#N/A\n2,{B}\n1,{A}\n", 2),
    (f"#1,{A}\n#2,MISSING\n#3,{C}\n", 2), (f"{A}\n{B[:32]} {B[32:]}\n", 2), (f"{A}\n{B}{C}\n", 2),
    (f'[{{"hash": "#N/A"}},\n{{"hash": "{A}"}}]', 1), (f'["{A}",\n"hidden", "{C}"]', 2),
    (f"round,hash\n2,1.23E+63\n1,{A}\n", 2), (f"{B[:20]}\n{A}\n", 1)], ids=range(9))
@pytest.mark.parametrize("command", ["audit", "verify"])
def test_what_stands_in_a_values_place_is_damage(command, text, line):
    assert not cairn(command, ANCHOR, stdin=text, status=2, says=f"line {line}:").out


@pytest.mark.parametrize("text", [
    f"round,hash\n2,\n1,{A}\n", f"round,hash\n1,{A}\n2,NULL\n", f"1\t{A}\n2\t\\N\n",
    f'[{{"hash":"{A}"}},{{"hash":null}},{{"hash":""}}]', f'["{A}", null]'], ids=range(5))
def test_an_empty_cell_is_a_round_not_yet_revealed(text):
    assert audit(ANCHOR, stdin=text)["values"] == 1
    assert cairn("verify", ANCHOR, stdin=text, says="passed over").out == link(VALUES, 2999)


def test_a_stray_quote_hides_no_row():
    text = f'round,hash,player\n1,{A},"Bob\n2,MISSING,Ann\n3,{SALT},Ann\n'
    assert audit(ANCHOR, stdin=text.replace("MISSING", B), status=1)["faults"][0]["line"] == 4
    cairn("verify", ANCHOR, stdin=text.replace(SALT, C), status=2, says="line 3:")


@pytest.mark.parametrize("name", ["Player", "PK"])
def test_text_may_start_as_a_zip_file_does(name):
    report = audit(ANCHOR, "--rounds", name, stdin=f"{name},hash\n1,{A}\n2,{B}\n")
    assert (report["values"], report["rounds"]) == (2, name)


def test_a_name_in_a_table_is_no_key():
    for name in "gg:", "hash":
        assert audit(ANCHOR, stdin=f"Bob\t{A}\n{name}\t{SALT}\n", status=1)["values"] == 1


def test_a_key_under_two_parents_is_two_fields():
    text = json.dumps(dict(server=dict(hash=A), client=dict(hash=SALT)))
    assert audit(ANCHOR, "--field", "hash", stdin=text)["unchecked"] == ["client.hash"]


def test_a_document_of_megabytes_may_be_one_line():
    values = chain(60000)
    text = json.dumps([dict(id=i, hash=value) for i, value in enumerate(values[:-1])])
    assert audit(link(values), stdin=text)["values"] == 60000
    assert cairn("verify", link(values), stdin=text).out == link(values, 0)


def test_the_sentences_say_what_was_proved_and_what_was_not():
    text = lines(["id,hash,salt", f"7,{A},{SALT}", f"7,{A},{SALT}", f"9,{C},{SALT}", "10,,"])
    assert cairn("audit --rounds id", ANCHOR, stdin=text).lines == [
        "Proved: 2 values are on the sha256 chain that ends in this anchor.",
        "They run from round 1 to round 3, counting from the anchor. 1 round between them is "
        "missing.",
        "The site's round numbers keep in step with those.",
        "Checked: the values in hash; the round numbers in id, counting up.",
        "Passed over: 1 repeat, 1 round that is not revealed.",
        "Not checked: the values in salt.",
        "This shows that the values were fixed with the anchor. It does not show how the site "
        "turns them into outcomes."]


def test_a_failure_gets_its_likely_cause():
    assert "try that function" in cairn(f"audit sha256-hex:3000:{TOP}", A, B, status=1).out
    assert "swapped" in cairn("audit --window 1e4", VALUES[5], TOP, status=1).out
    assert "Line 2: " in cairn("audit", ANCHOR, A, SALT, status=1).out
    assert "the values after it" in cairn("audit", ANCHOR, A, *chain(1, SALT)[::-1], status=1).out
    report = audit(ANCHOR, stdin=lines([A] + [f"{i:064x}" for i in range(500)]), status=1)
    assert (len(report["faults"]), report["values"]) == (100, 1)


def test_a_few_false_values_do_not_make_true_ones_look_false():
    values = [f"{i:064x}" for i in range(1, 10)] + VALUES[2000::100]
    report = audit(TOP, "--window", "1e5", stdin=lines(values), status=1)
    assert report["values"] == 10
    assert {fault["line"] for fault in report["faults"]} < {*range(1, 10)}
    assert len(report["faults"]) + report["undecided"] == 9 > len(report["faults"])
    report = audit(ANCHOR, stdin=lines(values), status=1)
    assert [fault["line"] for fault in report["faults"]] == list(range(1, 10))


@pytest.mark.parametrize("words, text, cause", [
    ([ANCHOR], "", "no value"), ([ANCHOR, TOP], "", "but the anchor"),
    ([ANCHOR], f"# {A}", "comments"), ([ANCHOR], A[:32], "32 hex digits"),
    ([ANCHOR], base64.b64encode(bytes.fromhex(A)), "base64 -d"),
    ([ANCHOR], b'{"v":"' + base64.urlsafe_b64encode(bytes(range(220, 252))) + b'"}', "base64 -d"),
    ([ANCHOR], "4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi", "base58"),
    ([base64.b64encode(bytes.fromhex(TOP)).decode(), A], "", "base64"),
    ([ANCHOR, "my server seed"], "", "sha256sum"), ([ANCHOR, A[:-1]], "", "63 hex digits"),
    ([ANCHOR, "absent.csv"], "", "neither a file"), ([ANCHOR, A, "a.csv"], "", "one file"),
    ([TOP[:-2], A], "", "62 hex digits"), (["sha256:x:" + TOP, A], "", "position"),
    ([ANCHOR, "--function", "md5", A], "", "md5 is asked for"),
    ([f"1e15:{TOP}", A], "", "over 2^48"), ([ANCHOR], f"sha256:{2**48 + 1}:{A}", "at most 2^48"),
    ([TOP], f"md5:7:{A}", "does not fit the anchor"),
    ([ANCHOR, "--rounds", "id"], f"id,hash\nx,{A}\n", "gives no value a round number"),
    ([ANCHOR, "--rounds", "id"], f"id,hash\n1,{A}\n,{B}\n", "line 3: the value has no round"),
    ([ANCHOR, "--field", "hash"], f"id,hash,salt\n1,{A[:-1]},{SALT}\n", "63 hex digits"),
    ([ANCHOR], b"PK\x03\x04\n", "zip"), (["-"], ANCHOR, "both")], ids=range(23))
def test_what_cannot_be_read_is_exit_2_with_the_way_out(words, text, cause):
    assert not cairn("audit --json", *words, stdin=text, status=2, says=cause).out


def test_damage_is_not_called_a_failure_of_the_chain():
    cairn("audit", ANCHOR, stdin=A[:60], status=2, says="nothing was proved or disproved")


def test_a_seed_in_text_or_base64_is_named_as_such():
    cairn("anchor --length 5 --seed-file -", stdin="my server seed", status=2, says="sha256sum")
    cairn("anchor --length 5 --seed-file -", stdin=base64.b64encode(bytes.fromhex(A)), status=2,
          says="base64")


def test_a_long_search_shows_its_progress():
    terminal = Terminal(f"audit {TOP} {SALT} --window 2^40")
    terminal.wait_for("searching: 0%")
    terminal.type("\x03")
    assert terminal.finish() != 0


def test_verify_tells_of_every_value_that_it_does_not_check():
    cairn("verify", ANCHOR, stdin=f"{A}\n# {SALT}\n", says="1 value in a comment, on line 2")
    cairn("verify", ANCHOR, stdin=f"{A},tx:{SALT}\n", says="1 value of another field")
    cairn("verify", ANCHOR, stdin=f"hash={A}\nhash={B} salt={SALT[1:]}\n", says="another field")
    cairn("verify", ANCHOR, stdin=f"#1234567890123456,{SALT}\n", status=1)
    cairn("verify", ANCHOR, stdin=f"#abcdef7890123456 {SALT}\n", status=1)
    cairn("verify", ANCHOR, stdin=f"{A}\n#N/A,{SALT}\n", status=1)
    cairn("verify", ANCHOR, stdin=json.dumps([dict(hash=A, salt=SALT)], indent=1), status=2,
          says="more than one field")
    cairn("verify", ANCHOR, stdin=json.dumps(dict(hashes=[A, B], salts=[SALT])), status=2,
          says="more than one field")
    cairn("verify", ANCHOR, stdin=f"md5:7: {A}", status=1, says="md5")


def test_verify_says_what_ended_its_search_and_points_to_audit():
    result = cairn("verify", ANCHOR, SALT, status=1, says="position 0")
    assert "cairn audit" in result.err
    assert "position 0" not in cairn("verify --window 9", ANCHOR, SALT, status=1, says="of 9").err
    cairn("verify", ANCHOR, A, B, SALT, status=1, says="position 0")
    cairn("verify", TOP, A, status=2, says="cairn audit")


def test_six_words_are_a_value():
    anchor = password("otp-md5 500 ke1234", "--anchor")
    Path("list").write_text(password("otp-md5 499 ke1234", "--count", 5) + "\n")
    assert ":495:" in cairn("verify", anchor, stdin=Path("list").read_text()).out
    assert audit(anchor, "list")["values"] == 5
    words = password("otp-md5 499 ke1234")
    assert ":499:" in cairn("verify", anchor, *words.split()).out
    assert ":499:" in cairn("verify", anchor, stdin=f"otp-md5,seed=ke1234:499:{words}").out
    assert audit(anchor, words)["proved"]
    cairn("verify", anchor, stdin="499: A A A A A ABE", status=2, says="six words")
