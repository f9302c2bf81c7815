"""Importing into a database that has gone another way than the export's."""
import json
import os
import random

import pytest

from harness import cairn, chain, lines, link, record

OLD, NEW, THIRD = (chain(100, seed * 32) for seed in ("5e", "77", "88"))


def there(command, *words):
    return cairn(command, "--db", "there.db", *words)


def merge(**options):
    cairn("import", stdin=there("export").bytes, **options)


def test_a_chain_that_ended_here_does_not_come_back_under_another_anchor():
    for run in cairn, there:
        run("enroll ann", link(THIRD))
    cairn("enroll --next ann", link(OLD))
    cairn("enroll --next ann", link(NEW))
    there("enroll --replace ann", link(OLD, 95))
    merge()
    for values in OLD, THIRD:
        cairn("accept ann", values[94], status=1)


@pytest.mark.parametrize("as_successor", [False, True])
def test_a_chain_that_ended_there_under_another_anchor_ends_here(database, as_successor):
    if as_successor:
        cairn("enroll ann", link(NEW))
    cairn("enroll --next ann" if as_successor else "enroll ann", link(OLD))
    there("enroll ann", link(OLD, 95))
    there("accept ann", OLD[90])
    there("remove ann")
    merge()
    cairn("accept ann", OLD[90], status=1)
    cairn("accept ann", NEW[90], status=0 if as_successor else 1)


@pytest.mark.parametrize("ended_here", [False, True])
def test_a_chain_that_an_import_ends_is_remembered_as_far_as_it_was_spent(ended_here):
    ends, spends = (cairn, there) if ended_here else (there, cairn)
    ends("enroll ann", link(OLD, 95))
    ends("remove ann")
    spends("enroll ann", link(OLD))
    spends("accept ann", OLD[10])
    merge()
    assert [link(OLD), link(OLD, 10)] in json.loads(cairn("export").lines[1])["history"]


def test_a_successor_that_ended_here_does_not_keep_their_acceptances_out():
    cairn("enroll ann", link(NEW))
    cairn("enroll --replace ann", link(OLD))
    there("enroll ann", link(OLD))
    there("enroll --next ann", link(NEW, 95))
    there("accept ann", OLD[90])
    merge()
    assert (record("ann")["remaining"], record("ann")["next"]) == (90, None)


def test_a_successor_that_took_over_on_one_side_and_was_replaced_on_the_other_is_ended():
    for run in cairn, there:
        run("enroll ann", link(OLD))
        run("enroll --next ann", link(NEW))
    cairn("accept ann", NEW[90])
    there("enroll --next ann", link(THIRD))
    ours = cairn("export").bytes
    merge()
    cairn("import --db there.db", stdin=ours)
    assert cairn("list").out == there("list").out == ""


def test_the_database_keeps_its_own_window_and_successor():
    for run, window, successor in (cairn, "20", NEW), (there, "30", THIRD):
        run("enroll ann", link(OLD), "--window", window)
        run("enroll --next ann", link(successor))
    there("accept ann", OLD[90])
    merge()
    assert [record("ann")[key] for key in ("remaining", "window", "next")] == [90, 20, link(NEW)]


def test_an_export_from_the_middle_of_an_ended_chain_changes_nothing():
    cairn("enroll ann", link(OLD))
    cairn("accept ann", OLD[90])
    old = cairn("export").bytes
    cairn("accept ann", OLD[80])
    cairn("remove ann")
    before = cairn("export").bytes
    cairn("import", stdin=old, says="moved forward: 0")
    assert cairn("export").bytes == before


CHAINS = [chain(40, f"{number:02x}" * 32) for number in range(5)]
PLACES = {link(values, position): (number, position)
          for number, values in enumerate(CHAINS) for position in range(41)}
NAMES = [f"n{number}" for number in range(4)]


class Site:
    """A database, and what it must never forget, by name and chain."""

    def __init__(self, path):
        self.path = path
        self.spent = {}  # the lowest position that it has accepted, or heard was accepted
        self.ended = set()
        self.own_exports = []
        self.run("enroll", stdin=lines(f"{name} {link(CHAINS[0])}" for name in NAMES))
        self.look()

    def run(self, command, *words, **options):
        return cairn(command, "--db", self.path, *words, **options)

    def look(self):
        self.export = self.run("export").out
        self.rows = {row["name"]: row for row in map(json.loads, self.export.splitlines()[1:-1])}
        for name, row in self.rows.items():
            for live in filter(None, (row["latest"], row["next"])):
                number, position = PLACES[live]
                assert (name, number) not in self.ended
                assert position <= self.spent.get((name, number), position)
            ended = {(name, PLACES[anchor][0]) for anchor, *_ in row["history"]}
            assert ended >= {key for key in self.ended if key[0] == name}
            self.ended |= ended

    def accept(self, chance):
        for name, row in self.rows.items():
            links = [row["latest"], row["next"], chance.choice(list(PLACES))]
            number, position = PLACES[chance.choice(list(filter(None, links)))]
            position = max(position - chance.randrange(3), 0)
            good = any(PLACES[live][0] == number and PLACES[live][1] > position
                       for live in filter(None, links[:2]))
            self.run("accept", name, CHAINS[number][position], status=0 if good else 1)
            if good:
                self.spent[name, number] = position
                self.ended |= {(name, PLACES[row["anchor"]][0])} - {(name, number)}

    def enroll(self, chance):
        self.run(chance.choice(["enroll --next", "enroll --next", "enroll --replace"]), status=None,
                 stdin=lines(f"{name} {link(chance.choice(CHAINS), chance.choice([35, 40]))}"
                             for name in chance.sample(NAMES, 2)))

    def remove(self, chance):
        self.run("remove", chance.choice(NAMES), status=None)

    def merge(self, export, spent, ended):
        theirs = {row["name"]: row for row in map(json.loads, export.splitlines()[1:-1])}
        known = self.ended | ended
        clashes = {name for name in NAMES
                   if len({anchor for anchor in (self.rows[name]["anchor"], theirs[name]["anchor"])
                           if anchor and (name, PLACES[anchor][0]) not in known}) == 2}
        self.run("import", stdin=export, status=2 if clashes else 0,
                 says="moved forward: 0" if export in self.own_exports else "")
        self.ended |= {key for key in ended if key[0] not in clashes}
        for key, position in spent.items():
            if key[0] not in clashes:
                self.spent[key] = min(position, self.spent.get(key, position))


@pytest.mark.parametrize("seed", range(int(os.environ.get("CAIRN_TEST_SEEDS", 2))))
def test_no_mix_of_changes_and_imports_makes_a_spent_value_good_again(seed):
    chance = random.Random(seed)
    sites = [Site(f"{number}.db") for number in range(2 + seed % 2)]
    exports = []
    for _ in range(40):
        site = chance.choice(sites)
        exports.append((site.export, dict(site.spent), set(site.ended)))
        site.own_exports.append(site.export)
        action = chance.choices([site.accept, site.enroll, site.remove, None], [5, 6, 1, 6])[0]
        if action:
            action(chance)
        else:
            site.merge(*chance.choice(exports[-chance.choice([3, 40]):]))
        site.look()
