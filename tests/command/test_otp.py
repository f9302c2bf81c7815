"""The RFC 2289 calculator, and the verifier's side of it."""
import hashlib
import re

import pytest

from harness import PHRASE, ROOT, Terminal, cairn, password, seed_file, vectors


def enroll(challenge="otp-md5 500 ke1234"):
    cairn("enroll bob", password(challenge, "--anchor"))


def test_every_row_of_the_standard_holds():
    for number, row in enumerate(vectors("rfc2289.tsv")):
        name = "md5" if row["alg"] == "any" else row["alg"]
        challenge, phrase = f"otp-{name} {row['count']} {row['seed']}", row["passphrase"]
        if row["expect"].startswith("error"):
            cairn("otp --anchor", challenge, stdin=phrase, status=2,
                  says="pass phrase" if "pass" in row["expect"] else "seed")
        elif row["expect"] == "warn-pass-long":
            cairn("otp", challenge, stdin=phrase, says="63")
        else:
            good = row["expect"] == "ok"
            assert password(challenge, "--hex", phrase=phrase) == row["hex"]
            assert (password(challenge, phrase=phrase) == row["words"]) == good
            above = f"otp-{name} {int(row['count']) + 1} {row['seed']}"
            cairn("enroll", number, password(above, "--anchor", phrase=phrase))
            cairn("accept", number, row["words"], status=0 if good else 2,
                  says="" if good else "checksum")


@pytest.mark.parametrize("phrase", ["longseed1234", "Longseed1234", "LONGSEED1234"])
def test_a_pass_phrase_that_is_the_seed_is_warned_of_and_starts_no_chain(phrase):
    anchor = cairn("otp --anchor 500 longseed1234", stdin=phrase, says="is the seed").out
    cairn("enroll bob", anchor, status=2, says="pass phrase is its seed")
    enroll()
    cairn("enroll --next bob", anchor, status=2, says="pass phrase is its seed")
    words = cairn("otp 500 longseed1234", stdin=phrase, says="is the seed").out
    cairn("accept bob", f"init-word:{password('499 ke1234')}:md5 500 longseed1234:{words}",
          says="not renewed: the chain's pass phrase is its seed")
    assert cairn("challenge bob").out == "otp-md5 498 ke1234 ext"
    assert not cairn("otp 500 longseed1234", stdin=phrase + "5").err


def spellings(value):
    """The six words of RFC 2289, and the three that differ from them only in the checksum."""
    words = re.findall(r'"([A-Z]{1,4})"', (ROOT / "src/base/otp_dictionary.c").read_text())
    assert len(words) == 2048
    checksum = sum(value >> shift & 3 for shift in range(0, 64, 2))
    return [" ".join(words[(value << 2 | (checksum + error) % 4) >> shift & 2047]
                     for shift in range(55, -1, -11)) for error in range(4)]


def test_six_words_carry_a_checksum_that_is_checked():
    values = [("ke1234" + PHRASE).encode()]
    for _ in range(17):
        digest = hashlib.md5(values[-1]).digest()
        values.append(bytes(a ^ b for a, b in zip(digest, digest[8:])))
    enroll("16 ke1234")
    for sequence in range(15, -1, -1):
        right, *wrong = spellings(int.from_bytes(values[sequence + 1], "big"))
        assert password(f"{sequence} ke1234") == right
        for words in wrong:
            cairn("accept bob", words, status=2, says="checksum")
        cairn("accept bob", right)


@pytest.mark.parametrize("challenge, meant", [
    ("OTP-MD5 499 KE1234 ext", "md5"), ("499 ke1234", "md5"), ("s/key 499 ke1234", "md4"),
    ("Challenge: [otp-sha1 499 ke1234 ext] Response:", "sha1")])
def test_a_challenge_may_be_pasted_whole(challenge, meant):
    assert password(challenge) == cairn(f"otp otp-{meant} 499 ke1234", stdin=PHRASE).out


@pytest.mark.parametrize("name", ["md4", "md5", "sha1", "rmd160"])
def test_every_algorithm_logs_in(name):
    cairn("enroll bob", password(f"otp-{name} 500 ke1234", "--anchor"))
    challenge = cairn("challenge bob").out
    assert challenge == f"otp-{name} 499 ke1234 ext"
    cairn("accept bob", password(challenge))


def test_a_list_runs_downwards():
    assert password("11 ke1234", "--count", 3).splitlines() == [
        f"{i}: {password(f'{i} ke1234')}" for i in (11, 10, 9)]
    cairn("otp 1 ke1234 --count 3", stdin=PHRASE, status=3)
    cairn("otp 9 ke1234", stdin=PHRASE, says="below 10")


@pytest.mark.parametrize("again, status", [(PHRASE, 0), (PHRASE + "!", 2)])
def test_a_terminal_asks_twice_for_an_anchor_without_echo(again, status):
    terminal = Terminal("otp 500 ke1234 --anchor")
    terminal.wait_for("phrase: ")
    terminal.type(PHRASE + "\n")
    terminal.wait_for("again: ")
    terminal.type(again + "\n")
    assert terminal.finish() == status and PHRASE not in terminal.shown
    assert (password("500 ke1234", "--anchor") in terminal.shown) == (status == 0)


def test_every_form_of_response_is_accepted(database):
    enroll()
    for option, form in [([], "{}"), (["--hex"], "{}"), ([], "WORD: {}"), (["--hex"], "hex:{}")]:
        response = form.format(password(cairn("challenge bob").out, *option).swapcase())
        assert cairn("accept bob", *response.split()).out == "bob accepted 1"
        cairn("accept bob", response, status=1)
    assert cairn("challenge bob").out == "otp-md5 495 ke1234 ext"
    cairn("accept bob", password("494 ke1234"), status=1, says="window of 1")
    cairn("accept bob ROME MUG FREDD SCAN LIVE LACE", status=2, says="FREDD")


@pytest.mark.parametrize("form, option", [("word", []), ("hex", ["--hex"])])
def test_a_renewal_must_change_the_chain_but_always_spends_the_password(database, form, option):
    def renew(parameters, **expected):
        current = password(cairn("challenge bob").out, *option)
        new = password(f"otp-{parameters}", *option)
        cairn("accept bob", f"init-{form}:{current}:{parameters}:{new}", **expected)
        return cairn("challenge bob").out

    enroll()
    assert renew("md5 900 ke1234", says="not renewed") == "otp-md5 498 ke1234 ext"
    assert renew("sha1 300 new1") == "otp-sha1 299 new1 ext"
    assert renew("md5 900 ke1234", says="not renewed") == "otp-sha1 298 new1 ext"
    cairn("accept bob", f"init-{form}:{password('otp-sha1 298 new1', *option)}:junk",
          says="not renewed")
    cairn("accept bob", password("otp-sha1 297 new1"))


def test_a_challenge_needs_a_live_otp_record():
    cairn("challenge bob", status=2, says="not enrolled")
    enroll("1 ke1234")
    cairn("accept bob", password("0 ke1234"))
    cairn("challenge bob", status=3)
    cairn("enroll ann sha256:9:" + "00" * 32)
    cairn("challenge ann", status=2, says="OTP function")


@pytest.mark.parametrize("phrase", [PHRASE + " ", " " + PHRASE, PHRASE + "é"])
def test_a_phrase_that_is_hard_to_type_again_gets_a_warning(phrase):
    plain = cairn("otp 99 ab12", stdin=PHRASE)
    assert not plain.err
    assert cairn("otp 99 ab12", stdin=phrase, says="byte for byte").out != plain.out


def test_a_phrase_is_measured_in_characters():
    cairn("otp 99 ab12 --anchor", stdin="é" * 9, status=2, says="too short")
    cairn("otp 99 ab12 --anchor", stdin="é" * 10)


def test_a_short_phrase_is_answered_with_a_warning():
    value = b"ab12secret"
    for _ in range(100):
        digest = hashlib.md5(value).digest()
        value = bytes(a ^ b for a, b in zip(digest[:8], digest[8:]))
    assert cairn("otp 99 AB12 --hex", stdin="secret", says="easy to guess").out == value.hex()
    cairn("otp 99 ab12", stdin="\n", status=2, says="too short")


def test_six_words_are_a_value_in_a_link():
    def in_words(position):
        return f"otp-md5,seed=ke1234:{position}:{password(f'{position} ke1234')}"

    cairn("enroll ann", in_words(500))
    cairn("enroll", stdin=f"bob {in_words(500).lower()}\n")
    assert cairn("accept ann", *in_words(499).split()).out == "ann accepted 1"
    assert cairn("accept", stdin=f"bob {in_words(499)}\n").out == "bob accepted 1"
    cairn("enroll eve", "otp-md5:499:VAN MOS LESK SING WILD FORE", status=2, says="checksum")
    cairn("enroll eve", "sha256:499:VAN MOS LESK SING WILD FORD", status=2, says="hex digit")


def test_sync_takes_six_words():
    seed = password("0 ke1234", "--hex")
    cairn("init c --length 50 --function otp-md5,seed=ke1234 --seed-file", seed_file(seed))
    assert cairn("sync c", password("40 ke1234")).out == password("40 ke1234", "--anchor")
    assert ":30:" in cairn("sync c -", stdin=password("30 ke1234")).out


def test_a_line_of_opiekeys_is_answered_with_its_link():
    line = f"bob 0099 ke1234           {password('99 ke1234', '--hex')}  Dec 19,2004 20:15:21\n"
    link = cairn("enroll", stdin=line, status=2, says="opiekeys").err.split()[-1]
    cairn("enroll bob", link)
    assert cairn("challenge bob").out == "otp-md5 98 ke1234 ext"
    cairn("accept bob", password("98 ke1234"))


def test_a_renewal_cannot_lead_to_a_chain_without_passwords():
    enroll()
    cairn("accept bob", f"init-word:{password('499 ke1234')}:md5 0 new1:{password('0 new1')}",
          says="not renewed")
    assert cairn("challenge bob").out == "otp-md5 498 ke1234 ext"
