"""Making, reversing and verifying values."""
import array
import pickle
import re

import cairn_chain as cairn
import pytest

from known import ANCHOR, LINKS, PHRASE, ROOT, SEED, VALUES, released

BUFFER = b"".join(VALUES)


@pytest.mark.parametrize("length", [1, 2, 1025, 1 << 16, (1 << 17) + 3])
def test_every_form_of_a_chain_matches_hashlib(length):
    anchor, *values = released(length + 1)
    link = cairn.anchor(SEED, length)
    assert str(link) == f"sha256:{length}:{anchor.hex()}"
    assert link.hex() == anchor.hex()
    assert list(cairn.reverse(SEED, length)) == values
    assert cairn.reverse_bytes(bytearray(SEED), length) == b"".join(values)
    for form in values, b"".join(values):
        assert cairn.verify(link, form, window=1) == cairn.Link("sha256", 0, SEED)


def test_a_function_that_uses_positions_gets_the_true_ones():
    function, length = "sha256,salt=00ff", (1 << 17) + 5
    with cairn.Chain.create("a.chain", length, function, seed=SEED) as chain:
        assert cairn.anchor(SEED, length, function.upper()) == chain.anchor
        values = chain.next_bytes(length)
    assert b"".join(cairn.reverse(SEED, length, function)) == values
    assert cairn.reverse_bytes(SEED, length, function) == values
    assert cairn.verify(chain.anchor, values).position == 0


def test_the_functions_are_listed():
    assert cairn.functions()[0] == "sha256" and "keccak256" in cairn.functions()
    values = cairn.reverse_bytes(SEED[:16], 9, "aes128")
    assert cairn.verify(cairn.anchor(SEED[:16], 9, "aes128"), values).value == SEED[:16]


@pytest.mark.parametrize("values", [
    bytearray(BUFFER), memoryview(BUFFER), array.array("B", BUFFER), memoryview(BUFFER[::-1])[::-1],
    memoryview(BUFFER).cast("B", (100, 32)), iter(VALUES), VALUES[::-1], VALUES[1::7], LINKS,
    [value.hex() for value in VALUES], [VALUES[3], str(LINKS[50]), bytearray(SEED)],
    SEED, SEED.hex(), LINKS[-1]], ids=lambda values: type(values).__name__)
def test_verify_takes_values_in_any_form(values):
    assert cairn.verify(str(ANCHOR), values) == LINKS[-1]


@pytest.mark.parametrize("values, kind, words", [
    (VALUES[:6] + [bytes(32)] + VALUES[7:], cairn.Rejected, "value 7 is rejected"),
    (BUFFER[:-1] + b"?", cairn.Rejected, "value 100 is rejected"),
    (VALUES[5], cairn.Rejected, "window of 3"),
    (VALUES[:3] + VALUES[2:], cairn.Replayed, "value 4"),
    (LINKS[5], cairn.BeyondWindow, "value 1"),
    ([VALUES[0], cairn.Link("sha256", 97, VALUES[1])], cairn.Rejected, "value 2"),
    ([cairn.Link("keccak256", 99, VALUES[0])], cairn.Rejected, "function is keccak256"),
    ([], cairn.Invalid, "no values"),
    (b"", cairn.Invalid, "no values"),
    (BUFFER[:-1], cairn.Invalid, "3199 bytes"),
    ([VALUES[0], VALUES[1][:31], VALUES[1][31:] + VALUES[2]], cairn.Invalid, "value 2: "),
    (VALUES[0].hex() + "\0junk", cairn.Invalid, "NUL"),
    ([32], TypeError, "not int")], ids=lambda given: given if isinstance(given, str) else "")
def test_verify_names_what_is_wrong(values, kind, words):
    with pytest.raises(Exception, match=words) as raised:
        cairn.verify(ANCHOR, values, window=3)
    assert raised.type is kind
    assert repr(pickle.loads(pickle.dumps(raised.value))) == repr(raised.value)


@pytest.mark.parametrize("call", [cairn.anchor, cairn.reverse, cairn.reverse_bytes])
@pytest.mark.parametrize("arguments, kind, words", [
    ((SEED[:5], 9), cairn.Invalid, "5 bytes, but sha256 takes 32"),
    ((SEED.hex(), 9), TypeError, "must be bytes, not str"),
    ((32, 9), TypeError, "must be bytes, not int"),
    ((SEED, 0), cairn.Invalid, "length"),
    ((SEED, -1), cairn.Invalid, "length"),
    ((SEED, 2**64 + 9), cairn.Invalid, "length"),
    ((SEED, 9.0), TypeError, "not float"),
    ((SEED, 9, "sha999"), cairn.Invalid, "sha999"),
    ((SEED, 9, "sha256\0"), cairn.Invalid, "NUL")])
def test_a_bad_argument_is_refused_at_the_call(call, arguments, kind, words):
    with pytest.raises(kind, match=words):
        call(*arguments)


def test_a_window_of_zero_does_not_become_the_default():
    with pytest.raises(cairn.Invalid, match="window"):
        cairn.verify(ANCHOR, SEED, window=0)


def test_the_default_window_is_the_headers():
    window, = re.findall(r"define CAIRN_AUDIT_WINDOW (\d+)",
                         (ROOT / "include/cairn/history.h").read_text())
    with pytest.raises(cairn.BeyondWindow, match=f"window of {window}$"):
        cairn.verify(cairn.Link("sha256", int(window) + 1, bytes(32)), LINKS[-1])


def test_one_time_passwords_are_those_of_rfc_2289():
    assert cairn.otp("otp-md5 0 TeSt", PHRASE).words() == "INCH SEA ANNE LONG AHEM TOUR"
    password = cairn.otp("otp-md5 99 TeSt", PHRASE)
    assert password.value.hex() == "50fe1962c4965880"
    assert password.challenge() == "otp-md5 98 test ext"
    assert cairn.Link.parse(str(password)) == password
    for call in ANCHOR.words, ANCHOR.challenge, lambda: cairn.otp("otp-md5 9 test", "short"):
        with pytest.raises(cairn.Invalid):
            call()


@pytest.mark.parametrize("text", [VALUES[0].hex(), VALUES[0].hex() + "\n", str(LINKS[0])],
                         ids=["hex", "line", "link"])
def test_hex_in_a_bytes_object_is_told_to_decode(chain, verifier, text):
    for call in (lambda value: verifier.accept("door", value), chain.sync,
                 lambda value: verifier.enroll("gate", value),
                 lambda value: cairn.verify(ANCHOR, value),
                 lambda value: cairn.verify(ANCHOR, [value]),
                 lambda value: cairn.audit(value, VALUES[1:]),
                 lambda value: cairn.audit(ANCHOR, [value])):
        with pytest.raises((cairn.Invalid, cairn.Rejected), match=r"pass value.decode\(\)"):
            call(text.encode())


def test_a_true_value_whose_bytes_spell_hex_is_taken(verifier):
    seed = b"0123456789abcdef" * 2
    anchor = cairn.anchor(seed, 1)
    verifier.enroll("gate", anchor)
    assert verifier.accept("gate", seed) == 1
    assert cairn.verify(anchor, seed).value == seed and cairn.audit(anchor, [seed])
