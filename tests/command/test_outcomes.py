"""cairn outcomes, against published multipliers and a model on Python's own HMAC."""
import hashlib
import hmac
import json
from decimal import Decimal

import pytest

from harness import SEED, cairn, chain, vectors

SALT = "0" * 19 + "7" * 45


def model(formula, value, salt):
    """The multiplier in cents, by the table in docs/outcomes.md."""
    name, *options = formula.split(",")
    options = {"edge": 1, "instant": 101, **dict(option.split("=") for option in options)}
    edge, instant = float(options["edge"]), int(options["instant"])
    key, message = salt.encode(), bytes.fromhex(value)
    if name in ("stake", "classic"):
        key, message = value.encode(), key
    d = int.from_bytes(hmac.digest(key, message, "sha256"), "big")
    r, e = float(d >> 204), 2.0**52
    if name == "classic":
        return 100 if instant and d % instant == 0 else int((100 * e - edge * r) / (e - r))
    if name == "stake":
        return max(100, int((100 - edge) * 2**32 / ((d >> 224) + 1)))
    fraction = float(f"{r / e:.8e}") if name == "bcgame" else r / e
    return max(100, int((100 - edge) / (1 - fraction)))


def listing(formula, values, salt=SALT):
    return [f"{value} {model(formula, value, salt) / 100:.2f}" for value in values]


def test_published_multipliers_come_out():
    for row in vectors("outcomes.tsv"):
        printed = cairn("outcomes {value} --salt {salt} --formula {formula}".format(**row))
        cents = int(Decimal(row["outcome"]) * 100)
        assert printed.out == f"{row['value']} {cents / 100:.2f}"


@pytest.mark.parametrize("formula", [
    "bustabit", "bustabit,edge=0.5", "bcgame", "stake", "stake,edge=2", "classic",
    "classic,instant=0", "classic,edge=2,instant=100"])
def test_earlier_rounds_match_the_model(formula):
    values = [SEED]
    while len(values) < 2000:
        values.append(hashlib.sha256(values[-1].encode()).hexdigest())
    printed = cairn(f"outcomes {SEED} --salt {SALT} --formula {formula} --count 2000")
    assert printed.lines == listing(formula, values)


@pytest.mark.parametrize("salt", ["a", " 0xAB é ", "s" * 65])
def test_the_salt_is_taken_as_written_and_the_value_in_any_spelling(salt):
    for formula in "bustabit", "stake":
        printed = cairn(f"outcomes - --formula {formula} --salt", salt, stdin=f"0x{SEED.upper()}\n")
        assert printed.lines == listing(formula, [SEED], salt)


def test_a_link_or_the_option_names_the_function():
    values = chain(2, SEED * 2, "sha512")
    for start in f"sha512:7:{values[0]}", f"{values[0]} --function sha512":
        printed = cairn(f"outcomes {start} --salt {SALT} --formula stake --count 3 --json")
        assert [f"{item['value']} {item['outcome']:.2f}" for item in json.loads(printed.out)] == \
            listing("stake", values)


def test_a_salted_function_steps_from_the_links_position():
    cairn("init a.chain --length 9 --function sha256,salt=00")
    links = cairn("next a.chain --count 3 --links").lines[::-1]
    printed = cairn(f"outcomes {links[0]} --salt {SALT} --formula stake --count 3")
    assert printed.lines == listing("stake", [link.split(":")[2] for link in links])


@pytest.mark.parametrize("words, cause", [
    (f"{SEED} --salt=", "the salt is empty"), ("abcd --salt s", "4 hex digits"),
    (f"sha256:1:{SEED} --salt s --function keccak256", "the link's function is sha256"),
    (f"{SEED} --salt s --function sha256,salt=00 --count 2", "position"),
    (f"sha256:{2**48}:{SEED} --salt s --count 2", "past position"),
    (f"{SEED} --salt s --count 0", "too small")])
def test_a_mistake_is_exit_2_with_its_cause(words, cause):
    assert not cairn(f"outcomes --formula stake {words}", status=2, says=cause).out


def test_earlier_rounds_that_rest_on_the_default_function_get_a_notice():
    game = "outcomes --salt s --formula stake"
    cairn(f"{game} {SEED} --count 2", says="sha256-hex")
    for words in SEED, f"{SEED} --count 2 --function sha256-hex", f"sha256:1:{SEED} --count 2":
        assert cairn(f"{game} {words}").err == ""
