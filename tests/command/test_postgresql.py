"""The verifier on PostgreSQL as it is deployed, and as it fails."""
import os
import shutil
import signal
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from conftest import Server, write_lock
from harness import (AS_NOBODY, BUILD, ROOT, ask, cairn, chain, lines, link, record, run, sql,
                     start)

VALUES = chain(3000)


@pytest.fixture
def pooler(server, postgresql, monkeypatch):
    """PgBouncer in transaction mode, with one session for all of its clients."""
    program = shutil.which("pgbouncer", path=f"{ROOT}/build/servers/usr/sbin:/usr/sbin")
    if not program:
        pytest.skip("there is no PgBouncer")
    with tempfile.TemporaryDirectory(prefix="cairn-pool-") as folder:
        os.chmod(folder, 0o777)
        Path(folder, "ini").write_text(
            f"[databases]\n* = host={server.folder} user=cairn\n[pgbouncer]\nlisten_port = 5432\n"
            f"unix_socket_dir = {folder}\nauth_type = any\npool_mode = transaction\n"
            "default_pool_size = 1\nlog_connections = 0\nlog_disconnections = 0\n"
            "ignore_startup_parameters = options\nadmin_users = cairn\n")
        with subprocess.Popen([shutil.copy(program, folder), f"{folder}/ini"], text=True,
                              stderr=subprocess.PIPE, **AS_NOBODY) as process:
            assert any("process up" in line for line in process.stderr)
            monkeypatch.setenv("CAIRN_DB", postgresql.replace(server.folder, folder))
            yield os.environ["CAIRN_DB"]
            process.kill()


@pytest.mark.parametrize("program", ["verifier", "races"])
def test_the_c_tests_pass_on_postgresql_too(postgresql, program):
    run(BUILD / f"tests/test_{program}", env={**os.environ, "CAIRN_TEST_DB": postgresql})


def test_behind_a_pooler_all_works_and_the_session_keeps_nothing(pooler):
    run(BUILD / "tests/test_verifier", env={**os.environ, "CAIRN_TEST_DB": pooler})
    cairn("enroll ann", link(VALUES))
    with start("accept") as one, start("accept") as other:
        for position in range(2999, 2990, -1):
            assert ask([one, other][position % 2], f"ann {VALUES[position]}") == "ann accepted 1"
        assert sql(pooler, "SELECT count(*) FROM pg_settings WHERE source = 'session'"
                   " AND name NOT IN ('application_name', 'client_encoding')") == "0"
        assert sql(pooler, "SELECT count(*) FROM pg_prepared_statements") == "0"


def test_a_search_path_that_a_pooler_drops_is_noticed_and_the_advice_works(postgresql, pooler):
    sql(postgresql, "CREATE SCHEMA doors")
    option = "&options=-cwork_mem%3D8MB%20-csearch_path%3D"
    cairn("enroll ann", link(VALUES), "--db", postgresql)
    cairn("enroll door", link(VALUES), "--db", postgresql + option + "doors")
    assert cairn("list --db", pooler + option + "public").out.startswith("ann ")
    for path in "doors", "absent,%5C%20doors%20-cjit%3Doff":
        cairn("accept ann", VALUES[2999], "--db", pooler + option + path, status=2,
              says="is public; run ALTER ROLE ... SET search_path = doors")
    name = sql(postgresql, "SELECT current_database()")
    sql(postgresql, f"ALTER ROLE cairn IN DATABASE {name} SET search_path = doors")
    sql(pooler.replace(f"/{name}?", "/pgbouncer?"), "RECONNECT")
    for url in pooler, pooler + option + "doors":
        assert cairn("list --db", url).out.startswith("door ")


def test_a_write_that_has_timed_out_is_never_made(postgresql):
    cairn("enroll bob", link(VALUES))
    with write_lock(postgresql):
        result = cairn("remove bob --db", postgresql + "&connect_timeout=2", status=2,
                       says="timeout")
        assert "may or may not" not in result.err
        assert sql(postgresql, "SELECT count(*) FROM pg_locks WHERE NOT granted") == "0"
    assert record("bob")["anchor"] == link(VALUES)


def slow_down(database, seconds, kind="TRIGGER", when=""):
    sql(database, f"""CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            PERFORM pg_sleep({seconds}); RETURN NEW; END $$;
        CREATE {kind} nap AFTER UPDATE ON cairn_records {when}
            FOR EACH ROW EXECUTE FUNCTION nap()""")


def test_a_batch_that_is_slow_only_as_a_whole_is_not_committed_late(postgresql):
    cairn("enroll", stdin=lines(f"{name} {link(VALUES)}" for name in "abcde"))
    slow_down(postgresql, 0.5)
    Path("batch").write_text(lines(f"{name} {VALUES[2999]}" for name in "abcde"))
    run("sh", "-c", 'cairn accept --db "$CAIRN_DB&connect_timeout=2" < batch', status=2)
    assert sql(postgresql, "LOCK cairn_records; SELECT count(*) FROM cairn_records"
               " WHERE latest <> anchor").endswith("0")


def test_a_commit_that_gets_no_answer_is_said_to_be_in_doubt(postgresql):
    cairn("enroll bob", link(VALUES))
    slow_down(postgresql, 5, "CONSTRAINT TRIGGER", "INITIALLY DEFERRED")
    cairn("remove bob --db", postgresql + "&connect_timeout=2", status=2, says="may or may not")


def test_a_commit_is_synchronous_whatever_the_default(postgresql):
    cairn("enroll ann", link(VALUES))
    sql(postgresql, """ALTER ROLE cairn IN DATABASE %s SET synchronous_commit = off;
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            NEW.holder = current_setting('synchronous_commit'); RETURN NEW; END $$;
        CREATE TRIGGER note BEFORE UPDATE ON cairn_records FOR EACH ROW EXECUTE FUNCTION note()
        """ % sql(postgresql, "SELECT current_database()"))
    cairn("accept ann", VALUES[2999])
    assert sql(postgresql, "SELECT holder FROM cairn_records") == "on"


def test_postgresql_stopped_in_mid_stream_forgets_nothing_and_is_found_again(server, postgresql):
    cairn("enroll --window 3000 ann", link(VALUES))
    answers = {}
    with start("accept") as process, ThreadPoolExecutor(1) as pool:
        for position in range(2999, 1, -1):
            answers[position] = ask(process, f"ann {VALUES[position]}").split()[1]
            if position == 2990:
                crash = pool.submit(server.control, "crash")
            if answers[position] == "error":
                break
        crash.result()
        down = ask(process, f"ann {VALUES[1]}")
        server.control("start")
        assert down == "ann error" and set(answers.values()) == {"accepted", "error"}
        assert ask(process, f"ann {VALUES[position + 1]}") == "ann rejected"
        assert ask(process, f"ann {VALUES[1]}").startswith("ann accepted")
        process.stdin.close()
        assert process.wait() == 2


def test_a_frozen_server_gets_error_and_is_found_again(postgresql):
    cairn("enroll ann", link(VALUES))
    with start("accept --db", postgresql + "&connect_timeout=2") as process:
        assert ask(process, f"ann {VALUES[2999]}") == "ann accepted 1"
        backend = int(sql(postgresql, "SELECT pid FROM pg_stat_activity WHERE application_name ="
                          " 'cairn' ORDER BY backend_start DESC LIMIT 1"))
        os.kill(backend, signal.SIGSTOP)
        try:
            assert ask(process, f"ann {VALUES[2998]}") == "ann error"
        finally:
            os.kill(backend, signal.SIGCONT)
        assert ask(process, f"ann {VALUES[2998]}") == "ann accepted 1"


def test_a_second_role_never_makes_its_own_tables_by_accident(postgresql):
    sql(postgresql, "CREATE ROLE one LOGIN; CREATE ROLE two LOGIN IN ROLE one;"
        "CREATE SCHEMA AUTHORIZATION one; CREATE SCHEMA AUTHORIZATION two")
    one, two = (postgresql.replace("cairn@", role) for role in ("one@", "two@"))
    cairn("enroll ann", link(VALUES), "--db", one)
    cairn("list --db", two, status=2, says="options=-csearch_path%3Done")
    assert cairn("list --db", two + "&options=-csearch_path%3Done").out.startswith("ann ")
    assert not cairn("list --db", two + "&options=-csearch_path%3Dtwo").out


def test_a_name_outside_the_encoding_fails_alone(server, monkeypatch):
    monkeypatch.setenv("CAIRN_DB", server.new_database("ENCODING LATIN1 TEMPLATE template0"))
    names = ["ann", "日本", "Zoë"]
    cairn("enroll", stdin=lines(f"{name} {link(VALUES)}" for name in names), status=2)
    result = cairn("accept", stdin=lines(f"{name} {VALUES[2999]}" for name in names), status=2,
                   says="LATIN1, cannot hold the name")
    assert result.lines == ["ann accepted 1", "日本 error", "Zoë accepted 1"]


def test_a_standby_with_a_serializable_default_can_be_listed(server, monkeypatch):
    standby = Server()
    standby.control("start")
    try:
        monkeypatch.setenv("CAIRN_DB", standby.url("postgres"))
        cairn("enroll ann", link(VALUES))
        sql(standby.url("postgres"),
            "ALTER SYSTEM SET default_transaction_isolation = serializable")
        standby.control("stop")
        Path(standby.folder, "data/standby.signal").touch()
        standby.control("start")
        assert record("ann")["anchor"] == link(VALUES)
        cairn("accept ann", VALUES[2999], status=2, says="read-only")
    finally:
        standby.control("stop")
        shutil.rmtree(standby.folder)
