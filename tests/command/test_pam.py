"""pam_cairn.so, through pamtester and sshd. The system's PAM files are never touched."""
import contextlib
import os
import pty
import re
import shutil
import socket
import subprocess
import tempfile
import termios
import time
from functools import partial
from pathlib import Path

import pytest

from conftest import write_lock
from harness import BUILD, PHRASE, ROOT, cairn, lines, password, record, run, sanitizer_runtime, sql

pytestmark = pytest.mark.skipif(not (BUILD / "pam_cairn.so").exists(),
                                reason="this build has no PAM module")
NOBODY = 65534


class Pam:
    """A private PAM folder. Under root it belongs to nobody, so that permissions count."""

    def __init__(self, folder):
        self.folder = folder
        self.user = dict(user=NOBODY, group=NOBODY, extra_groups=[]) if os.getuid() == 0 else {}
        self.environment = dict(
            LD_PRELOAD=" ".join(sanitizer_runtime() + ["libpam_wrapper.so"]), PAM_WRAPPER="1",
            PAM_WRAPPER_SERVICE_DIR=str(folder / "pam.d"), PAM_WRAPPER_DEBUGLEVEL="2",
            PAM_WRAPPER_DISABLE_DEEPBIND="1", UID_WRAPPER_DISABLE_DEEPBIND="1",
            NSS_WRAPPER_DISABLE_DEEPBIND="1", ASAN_OPTIONS="detect_leaks=0")
        (folder / "pam.d").mkdir()
        (folder / "pam.d/other").write_text("auth required pam_deny.so\n")
        shutil.copy(BUILD / "pam_cairn.so", folder)
        self.stack()

    def stack(self, options="", text="auth required pam_cairn.so db=DB", service="test"):
        text = re.sub(r"pam_cairn.so db=\S+", f"{self.folder}/pam_cairn.so "
                      f"db={os.environ['CAIRN_DB']} {options}", text)
        (self.folder / "pam.d" / service).write_text(text + "\n")

    def start(self, *words, **options):
        if self.user:
            run("chown", "-R", f"{NOBODY}:{NOBODY}", self.folder)
        return subprocess.Popen(words, env=self.environment, text=True, errors="replace",
                                **self.user, **options)

    def begin(self, name="bob", operation="authenticate"):
        """Starts a login, and reads up to its prompt or its end."""
        login = self.start("pamtester", "test", name, operation, stdin=subprocess.PIPE,
                           stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        login.shown = ""
        while not login.shown.endswith(("Response: ", "One-time value: ", "Password: ")):
            letter = login.stdout.read(1)
            login.shown += letter
            if not letter:
                break
        return login

    def log_in(self, response=None, name="bob", login=None):
        """Without a response, it answers the challenge."""
        login = login or self.begin(name)
        if response is None:
            response = password(challenge_in(login)) if challenge_in(login) else ""
        login.shown += login.communicate(response + "\n", timeout=60)[0]
        assert login.returncode in (0, 1), login.shown
        login.ok = login.returncode == 0
        return login


def challenge_in(login):
    found = re.search(r"otp-\w+ \d+ \w+ ext", login.shown)
    return found and found[0]


def logged(login):
    return re.findall(r"SYSLOG\(\d\): (.*)", login.shown)


def told(login):
    """What the user saw, without the log."""
    return re.sub(r"PWRAP_.*\n", "", login.shown)


def wrapper_module(name):
    return next(Path("/usr/lib").glob(f"**/pam_wrapper/{name}.so"))


@contextlib.contextmanager
def on_terminal(start):
    """Yields the terminal's keyboard once the prompt is shown, and then waits for the end."""
    keyboard, terminal = pty.openpty()
    with start(stdin=terminal, stdout=terminal, stderr=terminal):
        os.close(terminal)
        shown = b""
        while b"Response: " not in shown:
            shown += os.read(keyboard, 4096)
        yield keyboard
    os.close(keyboard)


def wait_for_release(pam):
    """The limit leaves room for a busy machine, and is far below the default timeout."""
    limit = time.monotonic() + 30
    while not pam.log_in().ok:
        assert time.monotonic() < limit, "the name is still held"
        time.sleep(0.5)


@pytest.fixture
def pam(monkeypatch):
    with tempfile.TemporaryDirectory(prefix="cairn-pam-") as folder:
        monkeypatch.setenv("CAIRN_DB", f"{folder}/verifier.db")
        cairn("enroll bob", password("otp-md5 500 ke1234", "--anchor"))
        yield Pam(Path(folder))


def documented_stack(title):
    text = (ROOT / "docs/logins.md").read_text()
    return re.search(rf"# {title}\n(.*?)```", text, re.S)[1]


def test_a_password_works_once_and_is_never_logged(pam):
    pam.stack("debug")
    words = password("499 ke1234")
    first, second = pam.log_in(words), pam.log_in(words)
    assert challenge_in(first) == "otp-md5 499 ke1234 ext" and first.ok and not second.ok
    assert "accepted bob" in first.shown and words not in first.shown + second.shown


@pytest.mark.parametrize("response, cause", [
    ("ROME MUG FREDD SCAN LIVE LACE", "malformed response"), ("FREDD " * 99, "malformed response"),
    ("otp-FREDD:1:00", "malformed response"), ("0123456789abcdef", "wrong value"),
    ("otp-md5,seed=ke1234:400:0123456789abcdef", "value beyond the window")], ids=range(5))
def test_a_refusal_is_explained_to_the_log_alone_and_spends_nothing(pam, response, cause):
    login = pam.log_in(response)
    assert logged(login) == [f"refused bob: {cause}"]
    assert not login.ok and told(login) == told(pam.log_in("fedcba9876543210"))
    assert challenge_in(pam.log_in()) == "otp-md5 499 ke1234 ext"


def test_the_log_tells_a_replay_from_an_exhausted_chain(pam):
    cairn("enroll --replace bob", password("2 low", "--anchor"))
    for sequence, cause in (1, "value already used"), (0, "the chain is exhausted"):
        assert pam.log_in().ok
        assert logged(pam.log_in(password(f"{sequence} low"))) == [f"refused bob: {cause}"]


def test_a_login_without_an_answer_is_logged(pam):
    login = pam.begin()
    login.shown += login.communicate("", timeout=60)[0]
    assert login.returncode == 1 and logged(login) == ["refused bob: no response"]


def test_a_name_is_logged_only_if_it_cannot_be_a_mistyped_password(pam):
    for name, shown in ("root", "root"), ("hunter2", "an unknown user"):
        first = pam.begin(name)
        assert logged(pam.log_in(name=name)) == [f"refused {shown}: another login holds the name"]
        assert logged(pam.log_in(login=first)) == [f"refused {shown}: not enrolled"]
    pam.stack("debug")
    assert logged(pam.log_in(name="hunter2")) == ["refused hunter2: not enrolled"]


def test_the_log_escapes_names(pam):
    pam.stack("debug")
    cairn("enroll", "a\u2028b\u202e", password("500 ke1234", "--anchor"))
    for response in None, "wrong", f"init-word:{password('498 ke1234')}:junk":
        log = logged(pam.log_in(response, "a\u2028b\u202e"))
        assert log and all(r"a\u2028b\u202e" in line for line in log)
    assert logged(pam.log_in("x", "a\nb")) == ["refused a?b: malformed name"]


@pytest.mark.parametrize("option, first, asks, ok", [
    ("try_first_pass", "right", False, True), ("try_first_pass", "wrong", True, True),
    ("try_first_pass", None, True, True), ("use_first_pass", "right", False, True),
    ("use_first_pass", "wrong", False, False), ("use_first_pass", None, False, False),
    ("", "right", True, True)])
def test_an_earlier_modules_password_is_taken_on_request(pam, option, first, asks, ok):
    pam.stack(option, f"auth required {wrapper_module('pam_set_items')}\n"
                      "auth required pam_cairn.so db=DB")
    if first:
        pam.environment["PAM_AUTHTOK"] = password("499 ke1234") if first == "right" else first
    login = pam.log_in()
    assert (bool(challenge_in(login)), login.ok) == (asks, ok)
    assert len([line for line in logged(login) if "refused bob" in line]) == (not ok)
    assert cairn("challenge bob").out == f"otp-md5 {499 - ok} ke1234 ext"
    # The prompt does not show whether the name is enrolled.
    pam.environment["PAM_AUTHTOK"] = "0123456789abcdef"
    assert bool(challenge_in(pam.log_in(name="eve"))) == bool(challenge_in(pam.log_in()))


def test_a_response_is_not_left_for_later_modules(pam):
    module = f"auth required {pam.folder}/pam_cairn.so db={os.environ['CAIRN_DB']}"
    (pam.folder / "pam.d/test").write_text(f"{module} try_first_pass\n{module} use_first_pass\n")
    assert logged(pam.log_in()) == ["refused bob: no response"]


@pytest.mark.parametrize("option", ["", "echo"])
def test_typing_is_hidden_unless_echo_is_set(pam, option):
    pam.stack(option)
    with on_terminal(partial(pam.start, "pamtester", "test", "bob", "authenticate")) as keyboard:
        echoes = termios.tcgetattr(keyboard)[3] & termios.ECHO
        os.write(keyboard, b"wrong\n")
    assert bool(echoes) == bool(option)


def test_a_silent_login_gets_only_its_prompt(pam):
    cairn("enroll --replace bob", password("3 low", "--anchor"))
    first = pam.begin(operation="authenticate(PAM_SILENT)")
    second = pam.log_in(login=pam.begin(operation="authenticate(PAM_SILENT)"))
    assert not second.ok and "in progress" not in second.shown
    assert pam.log_in(login=first).ok and "Warning" not in first.shown


def test_other_functions_get_a_plain_prompt(pam):
    cairn("enroll ann", cairn("init a.chain --length 99").out)
    login = pam.log_in(cairn("next a.chain").out, "ann")
    assert login.ok and "One-time value: " in login.shown


def test_an_unknown_user_gets_a_stable_challenge_and_a_hold(pam):
    first = pam.begin("eve")
    assert "in progress" in pam.log_in(name="eve").shown
    assert not pam.log_in(login=first).ok
    assert challenge_in(first) == challenge_in(pam.log_in(name="eve"))
    assert challenge_in(pam.log_in(name="mallory")) not in (None, challenge_in(first))
    assert len(cairn("list").lines) == 1


def test_nullok_leaves_the_decision_to_the_rest_of_the_stack(pam):
    pam.stack("nullok")
    assert not pam.log_in(name="eve").ok
    pam.stack("nullok", "auth required pam_cairn.so db=DB\nauth required pam_permit.so")
    assert pam.log_in(name="eve").ok and not pam.log_in("wrong").ok


def test_a_chain_warns_and_then_ends_even_with_nullok(pam):
    pam.stack("nullok", "auth required pam_cairn.so db=DB\nauth required pam_permit.so")
    cairn("enroll --replace bob", password("2 low", "--anchor"))
    assert "only 1 one-time password is left" in pam.log_in().shown
    assert pam.log_in().ok
    assert not pam.log_in().ok and not pam.log_in(password("0 low")).ok


def test_a_second_login_cannot_race_the_first(pam):
    first = pam.begin()
    second = pam.log_in(password("499 ke1234"))
    assert not second.ok and "in progress" in second.shown
    cairn("accept bob", password("499 ke1234"), status=1, says="holds")
    assert pam.log_in(login=first).ok


def test_a_hold_is_listed_and_can_be_ended(pam):
    first = pam.begin()
    assert record("bob")["held"] and cairn("list bob").out.endswith(" held")
    assert '"cause": "held"' in cairn("accept --json bob", password("499 ke1234"), status=1).out
    cairn("unlock bob")
    assert not record("bob")["held"]
    assert not pam.log_in(login=first).ok and pam.log_in().ok


def test_logins_go_on_into_a_successor(pam):
    cairn("enroll --replace bob", password("1 old", "--anchor"))
    cairn("enroll --next bob", password("500 new", "--anchor"))
    logins = [pam.log_in() for _ in range(3)]
    assert all(login.ok for login in logins)
    assert list(map(challenge_in, logins)) == [
        f"otp-md5 {step} ext" for step in ("0 old", "499 new", "498 new")]


def test_a_live_login_keeps_its_hold_and_a_killed_one_lets_go(pam):
    with pam.begin() as login:
        time.sleep(5)
        second = pam.log_in()
        login.kill()
    assert not second.ok and logged(second) == ["refused bob: another login holds the name"]
    wait_for_release(pam)


@pytest.mark.parametrize("response", [None, "x", "x" * 600], ids=["right", "malformed", "long"])
def test_a_late_answer_is_refused(pam, response):
    """Only the verifier knows that it is late, so this shows that every answer reaches it."""
    pam.stack("timeout=1")
    login = pam.begin()
    time.sleep(1.1)
    assert not pam.log_in(response, login=login).ok
    assert logged(login) == ["refused bob: timed out"]


@pytest.mark.parametrize("mode, cause", [(0o400, "readonly"), (0o666, "other users can write")])
def test_a_read_only_or_unsafe_database_fails_closed(pam, mode, cause):
    os.chmod(os.environ["CAIRN_DB"], mode)
    login = pam.log_in(password("499 ke1234"))
    assert not login.ok and cause in login.shown


def test_a_link_through_a_folder_that_others_can_write_is_refused(pam, monkeypatch):
    (pam.folder / "open").mkdir()
    (pam.folder / "open/link").symlink_to("../verifier.db")
    monkeypatch.setenv("CAIRN_DB", f"{pam.folder}/open/link")
    pam.stack()
    assert pam.log_in().ok
    os.chmod(pam.folder / "open", 0o777)
    assert "other users can write" in pam.log_in().shown


def test_huge_inputs_are_refused(pam):
    assert not pam.log_in("x", name="b" * 10240).ok
    assert not pam.log_in(password("499 ke1234") + " " * 10240 + "x").ok
    assert not pam.log_in(password("499 ke1234").ljust(513)).ok
    assert pam.log_in().ok


@pytest.mark.parametrize("options", ["nulok", "timeout=0", "timeout=soon", "db=relative.db"])
def test_a_bad_option_fails_closed(pam, options):
    pam.stack(options)
    assert not pam.log_in(password("499 ke1234")).ok


def test_the_database_is_never_taken_from_the_environment(pam):
    pam.environment["CAIRN_DB"] = os.environ["CAIRN_DB"]
    pam.stack(text=f"auth required {pam.folder}/pam_cairn.so")
    assert "db= is required" in pam.log_in().shown


def test_renewal_needs_its_option(pam):
    for options, sequence, then in ("", 499, "498 ke1234"), ("renew", 498, "99 new1"):
        pam.stack(options)
        assert pam.log_in(f"init-word:{password(f'{sequence} ke1234')}:md5 100 new1:"
                          f"{password('100 new1')}").ok
        assert cairn("challenge bob").out == f"otp-md5 {then} ext"


def test_logins_work_on_postgresql(pam, server, monkeypatch):
    monkeypatch.setenv("CAIRN_DB", server.new_database())
    cairn("enroll bob", password("otp-md5 500 ke1234", "--anchor"))
    pam.stack()
    first = pam.begin()
    assert not pam.log_in().ok and pam.log_in(login=first).ok
    pam.environment["PGOPTIONS"] = "-c search_path=elsewhere"
    assert "PGOPTIONS" in pam.log_in().shown


def test_a_locked_database_is_unavailable_and_no_wrong_password(pam, server, monkeypatch):
    url = server.new_database()
    monkeypatch.setenv("CAIRN_DB", url + "&connect_timeout=2")
    cairn("enroll bob", password("otp-md5 500 ke1234", "--anchor"))
    pam.stack()
    login = pam.begin()
    sql(url, "UPDATE cairn_records SET held_until = held_until - 4000")
    with write_lock(url):
        pam.log_in(login=login)
    assert "cannot retrieve authentication info" in login.shown


def test_the_module_exports_only_pams_entry_points():
    symbols = run("nm", "-D", "--defined-only", "-j", BUILD / "pam_cairn.so").lines
    assert sorted(symbols) == ["pam_sm_authenticate", "pam_sm_setcred"]


def test_the_documented_stacks_work(pam):
    pam.stack(text=documented_stack("The only factor"))
    assert pam.log_in().ok and not pam.log_in("wrong").ok
    # pam_matrix stands in for the system's passwords.
    (pam.folder / "passwords").write_text("bob:secret:test\n")
    pam.stack(text=documented_stack("A second factor").replace(
        "pam_unix.so", f"{wrapper_module('pam_matrix')} passdb={pam.folder}/passwords"))
    assert not pam.log_in(f"guess\n{password('498 ke1234')}").ok
    assert not pam.log_in("secret\nwrong").ok
    assert pam.log_in(f"secret\n{password(cairn('challenge bob').out)}").ok


def test_a_screen_locker_works_on_the_users_own_database(pam, monkeypatch):
    monkeypatch.delenv("CAIRN_DB")
    monkeypatch.setenv("HOME", str(pam.folder))
    cairn("enroll bob", password("500 lock1", "--anchor"))
    stack = documented_stack("A screen locker").replace("/home/bob", str(pam.folder))
    (pam.folder / "pam.d/test").write_text(stack.replace("pam_cairn", f"{pam.folder}/pam_cairn"))
    assert pam.log_in().ok and not pam.log_in(password("499 lock1")).ok
    assert cairn("challenge bob").out == "otp-md5 498 lock1 ext"


@pytest.mark.skipif(os.getuid() != 0, reason="it takes two users, and so root")
def test_root_and_a_screen_locker_cannot_share_a_database(pam, monkeypatch):
    assert pam.log_in().ok
    user, pam.user = pam.user, {}
    assert "belongs to another user" in pam.log_in().shown
    pam.user = user
    with tempfile.TemporaryDirectory(prefix="cairn-root-") as folder:
        monkeypatch.setenv("CAIRN_DB", f"{folder}/verifier.db")
        cairn("enroll bob", password("500 ke1234", "--anchor"))
        pam.stack()
        login = pam.log_in()
    assert not login.ok and "Permission denied" in login.shown


@pytest.fixture
def sshd(pam):
    program = shutil.which("sshd", path=f"{ROOT}/build/servers/usr/sbin:/usr/sbin")
    if not program:
        pytest.skip("there is no sshd")
    folder = pam.folder
    uid, gid = (NOBODY, NOBODY) if pam.user else (os.getuid(), os.getgid())
    (folder / "passwd").write_text(
        lines(f"{name}:x:{uid}:{gid}::{folder}:/bin/sh" for name in ("bob", "ann")))
    (folder / "group").write_text(f"bob:x:{gid}:\n")
    pam.environment.update(NSS_WRAPPER_PASSWD=f"{folder}/passwd",
                           NSS_WRAPPER_GROUP=f"{folder}/group")
    pam.environment["LD_PRELOAD"] += " libnss_wrapper.so"
    pam.stack(service="sshd", text=documented_stack("The only factor") +
              "account required pam_permit.so\nsession required pam_permit.so")
    run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / "key")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (folder / "config").write_text(documented_stack("sshd_config") + (
        f"ListenAddress 127.0.0.1:{port}\nHostKey {folder}/key\nPidFile none\n"))
    command = [shutil.copy(program, folder), "-De", "-f", folder / "config"]
    # A newer sshd turns away an address that fails often, and an older one lacks the option.
    lenient = "-oPerSourcePenalties=no"
    if "PerSourcePenalties" not in run(*command, "-t", lenient, status=None).err:
        command.append(lenient)
    with pam.start(*command, stderr=subprocess.PIPE) as server:
        assert any("listening" in line for line in server.stderr)
        yield ["ssh", "-F", "none", "-p", str(port), "-oStrictHostKeyChecking=no",
               "-oUserKnownHostsFile=/dev/null"]
        server.terminate()


def ssh(client, name, answer, status, tries=1):
    """`answer` is a shell command, which has the prompt as $1."""
    askpass = Path("askpass").absolute()
    askpass.write_text(f"#!/bin/sh\n{answer}\n")
    askpass.chmod(0o700)
    return run(*client, f"-oNumberOfPasswordPrompts={tries}", f"{name}@127.0.0.1", "echo welcome",
               status=status,
               env={**os.environ, "SSH_ASKPASS": askpass, "SSH_ASKPASS_REQUIRE": "force"})


def test_ssh_logs_in_once_with_a_password(sshd):
    assert ssh(sshd, "bob", f'echo "{PHRASE}" | cairn otp "$1" | tee used', 0).out == "welcome"
    assert "Permission denied" in ssh(sshd, "bob", "cat used", 255).err


@pytest.mark.parametrize("typed", ["0123456789abcdef", "ROME MUG FREDD SCAN LIVE LACE", "x" * 600],
                         ids=["wrong", "malformed", "long"])
def test_ssh_treats_enrolled_unenrolled_and_unknown_accounts_alike(sshd, typed):
    def transcript(name):
        text = ssh(sshd, name, f'echo "$1" >&2; echo {typed}', 255, tries=2).err
        return re.sub(r"otp-md5 \d+ [a-z]{2}\d{4} ext", "CHALLENGE", text.replace(f"{name}@", ""))

    enrolled = transcript("bob")
    assert enrolled.count("CHALLENGE") == 2
    assert enrolled == transcript("ann") == transcript("eve")


def test_only_an_ssh_client_that_shows_remarks_tells_of_a_hold(pam, sshd):
    first = pam.begin()
    for level, tells in ("INFO", True), ("ERROR", False):
        shown = ssh([*sshd, f"-oLogLevel={level}"], "bob", 'echo "$1" >&2', 255).err
        assert "Permission denied" in shown and "otp-" not in shown
        assert ("in progress" in shown) == tells
    assert pam.log_in(login=first).ok


def test_ctrl_c_at_the_ssh_prompt_lets_go(pam, sshd):
    client = ["setsid", "-wc", "env", "--default-signal=INT", *sshd, "bob@127.0.0.1"]
    with on_terminal(partial(subprocess.Popen, client)) as keyboard:
        held = not pam.log_in().ok
        os.write(keyboard, b"\x03")
    assert held
    wait_for_release(pam)
