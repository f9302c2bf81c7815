"""Histories as sites and tools write them. Each layout turns rows into text."""
import csv
import io
import json
import pprint
from collections import namedtuple

Row = namedtuple("Row", "round player bust value salt")


def table(separator, columns, **options):
    def write(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=separator, **options).writerows(
            [columns] + [[getattr(row, name) for name in columns] for row in rows])
        return text.getvalue()
    return write


def each(line, before="", after="", between=""):
    return lambda rows: before + between.join(line.format(**row._asdict()) for row in rows) + after


def objects(rows, *names):
    return [{name: getattr(row, name) for name in names} for row in rows]


PLAIN = ["round", "player", "bust", "value"]
SALTED = ["round", "player", "value", "salt", "bust"]

# These have one field of values, so that verify reads them too.
SINGLE = {
    "bare": each("{value}\n"),
    "titled": each("0x{value}\n", "Hashes:\n"),
    "csv": table(",", PLAIN),
    "quoted": table(",", PLAIN, quoting=csv.QUOTE_ALL),
    "semicolons": table(";", PLAIN),
    "tsv": table("\t", PLAIN),
    "headless": each("{round},{bust},{value}\n"),
    "unquoted": each("{round},{player},{value}\n", "round,player,value\n"),
    "spaces": each("{round} {player} {value} {bust}x\n"),
    "numbered": each("Game #{round}: {value}\n"),
    "psql": each(" {round} | \\x{value}\n", " round | value\n---+---\n", "(9 rows)\n\n"),
    "markdown": each("| {round} | `{value}` |\n", "| round | value |\n|---|---|\n"),
    "boxes": each("│ {round} │ {value} │\n", "┌──┐\n│ round │ value │\n├──┤\n", "└──┘\n"),
    "array": lambda rows: json.dumps([row.value for row in rows]),
    "objects": lambda rows: json.dumps({"games": objects(rows, *PLAIN)}),
    "pretty": lambda rows: json.dumps(objects(rows, *PLAIN[::-1]), indent=2),
    "jsonl": lambda rows: "".join(json.dumps(row) + "\n" for row in objects(rows, *PLAIN)),
    "tuples": lambda rows: json.dumps({"data": [[row.round, row.value] for row in rows]}),
    "by round": lambda rows: json.dumps({row.round: row.value for row in rows}),
    "python": lambda rows: repr(objects(rows, "round", "value")),
    "python list": lambda rows: pprint.pformat([row.value for row in rows]),
    "python tuples": lambda rows: repr([(row.round, "Ann", row.value) for row in rows]),
    "ascii": each("{round}\x1f{value}\x1e"),
    "notes": each('{round},"good\ngame, {player}",{value}\n', "round,note,value\n"),
    "totals": each("{round},{value}\n", "2024,export\nround,value\n", "Total,9 games\n"),
    "psql records": each("-[ RECORD {round} ]---\nround | {round}\nvalue | {value}\n"),
    "menus": each("<li>{value}</li>", "<ul>", "</ul><ul><li>Home</li></ul>"),
    "inputs": each('<p><input value="{value}"></p>\n', '<p><input value="search"></p>\n'),
    "yaml": each("  - round: {round}\n    value: {value}\n    bust: {bust}\n", "games:\n"),
    "yaml list": each("- '{value}'\n", "values:\n"),
    "urls": each("https://example.com/check?round={round}&value={value}&v=2\n"),
    "paths": each("{round},https://example.com/games/{value}\n"),
    "logfmt": each("2024-03-16T12:00:01Z INFO round={round} value={value}\nINFO bets closed\n"),
    "html": each("<tr>\n <td>{round}</td>\n <td><code>{value}</code></td>\n</tr>\n",
                 "<!doctype html>\n<style>td {{ color: red }}</style><h1>Games</h1>"
                 "<table><tr><th>round</th><th>value</th></tr>\n", "</table><p>The end</p>"),
    "dump": each("({round},'{value}',210,1,0,12,3,45,0)", "INSERT INTO `games` VALUES ",
                 ";\nUNLOCK TABLES;\n", ","),
    "minified": each('<tr class="a b c d"><td class="e f g h">{round}</td><td>{value}</td></tr>',
                     "<!doctype html>\n<html><table>", "</table></html>\n"),
    "bets": lambda rows: "".join(json.dumps(dict(
        round=row.round, value=row.value, bets={row.player: dict(bet=5, at="noon")})) + "\n"
        for row in rows),
    "speakers": each("{player}: good luck\nround={round} value={value}\n"),
    "chat column": each('{round},{value},"{player}: tx 4d4d4d4d4d4d4d4d4d"\n',
                        "round,value,chat\n"),
    "xml": each("<game><round>{round}</round><value>{value}</value></game>", "<all>", "</all>"),
}

SEVERAL = {
    "salted csv": table(",", SALTED),
    "salted spaces": each("{round} {player} {value} {salt}\n"),
    "salted json": lambda rows: json.dumps(objects(rows, *SALTED), indent=1),
    "nested": lambda rows: json.dumps([
        {"round": row.round, "fair": {"value": row.value, "block": {"value": row.salt}}}
        for row in rows]),
    "siblings": lambda rows: json.dumps([
        {"client": {"hash": row.salt}, "server": {"hash": row.value}} for row in rows]),
    "dialogs": each("Server seed\n{value}\nClient seed\n{salt}\n"),
    "details": each("Round\t{round}\nGame hash\t{value}\nSalt\t{salt}\n"),
    "prose": each("The seed (revealed) is {value} and the salt is {salt}.\n"),
    "two tables": lambda rows: table(",", ["round", "salt"])(rows) + table(",", ["round", "value"])(
        rows),
    "sql tables": lambda rows: each("INSERT INTO salts VALUES({round},'{salt}');\n")(rows) + each(
        "INSERT INTO games VALUES({round},'{value}');\n")(rows),
    "copied tables": lambda rows: "".join(each(
        "{round}\t{%s}\n" % name, f"COPY {name}s (id, hash) FROM stdin;\n", "\\.\n\n")(rows)
        for name in ("salt", "value")),
    "swapped pages": lambda rows: table(",", ["round", "value"])(rows[:-1]) + table(
        ",", ["value", "round"])(rows[-1:]),
    "preamble": lambda rows: f"Block,{rows[0].salt}\n" + table(",", ["round", "value"])(rows),
    "escaped": lambda rows: json.dumps({"body": json.dumps(objects(rows, "value", "salt"))}),
    "two lists": lambda rows: json.dumps({"salts": [row.salt for row in rows],
                                          "values": [row.value for row in rows]}),
    "blocks": each("Round: {round}\nServer seed: {value}\nClient seed: {salt}\n\n"),
    "log": each("[12:00:01] client seed {salt}\n[12:00:02] round {round} revealed {value}\n"
                "[12:00:03] {player} has left the table\n"),
    "salted urls": each('<li><a href="/check?value={value}&amp;salt={salt}">{round}</a></li>'),
    "prefixes": each("<g><server:seed>{value}</server:seed><client:seed>{salt}</client:seed></g>\n",
                     "<all>\n", "</all>"),
    "one line": each("{value}", between=", "),
    "labels": lambda rows: json.dumps({f"game{row.round}": row.value for row in rows}),
}

# These name a field "round".
NUMBERED = ["csv", "quoted", "semicolons", "tsv", "psql", "markdown", "boxes", "objects", "pretty",
            "jsonl", "python", "yaml", "urls", "logfmt", "html", "xml", "salted csv", "salted json",
            "nested", "blocks"]

# These have salts that stand beside no value, which is a warning.
APART = ["two tables", "sql tables", "copied tables", "two lists", "preamble"]
