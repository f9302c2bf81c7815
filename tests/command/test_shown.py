"""A file is read as a browser, a spreadsheet or a parser shows it."""
import pytest

from harness import chain, lines, link
from library import audit, rows, verify
from test_outcomes import SALT, model

VALUES = chain(99)
ANCHOR = link(VALUES)
GAMES = [(5000 + round, VALUES[99 - round], model("stake", VALUES[99 - round], SALT) / 100)
         for round in range(1, 9)]
A, B, C = (value for _, value, _ in GAMES[:3])
FALSE = "5a" * 32
TABLE = "<!doctype html><table>"


def written(row, before="", games=GAMES):
    return before + lines(row.format(*game) for game in games)


def assert_all_is_checked(text):
    report = audit(ANCHOR, text, salt=SALT)
    assert (report.values, report.outcomes, report.warnings) == (len(GAMES), len(GAMES), [])
    assert report.rounds


@pytest.mark.parametrize("row", ["<a href='/game/{1}'>#{0} {2}x</a>", "<b title={1}>#{0} {2}x</b>"])
def test_values_in_attributes_each_start_a_line(row):
    assert_all_is_checked(written(row, "<!doctype html><div>"))
    forged = written(row, "<!doctype html><div>").replace(A, FALSE)
    assert [fault["line"] for fault in audit(ANCHOR, forged, status=1).faults] == [1]


def test_a_value_in_an_attribute_belongs_to_its_row_of_a_table():
    assert_all_is_checked(written("<tr><td>{0}<td><a href='/game/{1}'>check</a><td>{2}", TABLE))


@pytest.mark.parametrize("tag", ["pre", "textarea", "script"])
def test_lines_stay_lines_where_a_browser_keeps_them(tag):
    assert_all_is_checked(written("{0} {1} {2}", f"<!doctype html><{tag}>\n") + f"</{tag}>")


def test_a_style_is_a_comment():
    page = f"<!doctype html><p>{A}<style>a {{ content: '<p>{B}' }}</style>"
    assert audit(ANCHOR, page).values == 1


def test_cdata_is_text():
    game = "<game><id>{0}</id><hash><![CDATA[{1}]]></hash><crash>{2}</crash></game>"
    assert_all_is_checked(written(game, "<games>"))


@pytest.mark.parametrize("mark", ["#", "//"])
def test_a_comment_in_json_holds_no_round(mark):
    report = audit(ANCHOR, f'[{{"hash": "{A}"}},\n{mark} {{"hash": "{B}"}},\n{{"hash": "{C}"}}]')
    assert (report.format, report.values, report.missing) == ("json", 2, 1)


def test_a_terminals_colours_are_not_shown():
    line = "ended \x1b[36mid=\x1b[0m{0} \x1b[1;36mx=\x1b[0m{2} hash=\x1b[0m{1}"
    assert_all_is_checked(written(line))


@pytest.mark.parametrize("markup", [
    "<!-->", "<!--->", "<!-- a --!>", "<!a b='>", "<?a b='>", "<a href=?b='c>", "<a b = '>'>",
    "<a \v\f>"])
def test_a_comment_or_a_tag_ends_where_a_browser_ends_it(markup):
    text = f"{TABLE}<tr><td>1<td>{A}{markup}\n<tr><td>2<td>{FALSE}\n<tr><td>3<td>{C}<!-- '> -->"
    assert [fault["line"] for fault in audit(ANCHOR, text, status=1).faults] == [2]


def test_a_cell_stands_in_each_row_that_it_spans():
    head = "<tr><th rowspan=2>day<th colspan=3>game<tr><th>id<th>crash<th>hash"
    text = TABLE + head + "".join(
        "<tr>" + "<td rowspan='4'>Jan 1" * (id % 4 == 1) + f"<td>{id}<td>{crash}<td>{value}"
        for id, value, crash in GAMES)
    assert_all_is_checked(text)
    assert rows(text)[5][0] == (1, "day", "Jan 1")
    text = (f"{TABLE}<tr><td>1<td rowspan=0>{A}<tr><td>2<tbody><tr><td>3<td rowspan=9>{B}</table>"
            f"{TABLE}<tr><td>4<td>{C}</table>")
    assert [[cell[2] for cell in row] for row in rows(text)] == [
        ["1", A], ["2", A], ["3", B], ["4", C]]


@pytest.mark.parametrize("row", ["<td>{1}<td>copy<td>{0}<td>{2}", "<td>copy<td>{1}<td>{0}<td>{2}",
                                 "<td colspan=2>{1}<td>{0}<td>{2}"])
def test_a_cell_takes_the_columns_that_it_spans(row):
    text = written("<tr>" + row + "<tr><td colspan=4>1 more",
                   TABLE + "<tr><th colspan=2>hash<th>id<th>crash")
    assert_all_is_checked(text)
    assert audit(ANCHOR, text, field="hash", rounds="id").values == len(GAMES)


@pytest.mark.parametrize("wide", ["<td colspan=70>", "<td colspan=2>" * 70], ids=["span", "row"])
def test_cells_beyond_the_columns_that_may_span_are_kept(wide):
    assert_all_is_checked(written("<tr><td>{0}" + wide + "<td>{1}<td>{2}", TABLE))


@pytest.mark.parametrize("joint", [
    "</b>", "</b\n><i>", "<wbr>", "<!-- -->", "&shy;", "\xad", "&#8203;", "\u2060"])
@pytest.mark.parametrize("line", ["<tr><td>{}<td><b>{}", "<p><b>{}</b><b>{}</b></p>"])
def test_an_inline_tag_or_a_soft_hyphen_does_not_split_a_value(line, joint):
    def page(*values):
        return "<!doctype html>" + lines(line.format(id, value[:8] + joint + value[8:])
                                         for id, value in enumerate(values))
    assert audit(ANCHOR, page(A, B, C)).values == 3
    assert audit(ANCHOR, page(A, B, FALSE), status=1).faults[0]["line"] == 3 + 2 * ("\n" in joint)


def test_a_line_break_does_split_a_value():
    audit(ANCHOR, f"{TABLE}<tr><td>1<td>{A}<tr><td>2<td>{B[:32]}<br>{B[32:]}", status=2)


@pytest.mark.parametrize("space", ["&#160;", "&#XA0", "&#0000000000160;", "&thinsp;", "&ensp;",
                                   "&emsp;", "&nbsp;", "\xa0", "\u202f"])
def test_any_space_of_html_is_a_space(space):
    assert_all_is_checked(written(f"<tr><td>{{0}}{space}<td>{{1}}{space}<td>{{2}}{space}x",
                                  TABLE))


@pytest.mark.parametrize("dash", ["&mdash;", "&ndash;", "&minus;", "&#8212;", "&#151;"])
def test_a_dash_is_an_empty_cell(dash):
    text = f"{TABLE}<tr><td>1<td>&#{ord(A[0])};{A[1:]}<tr><td>2<td>{dash}<tr><td>3<td>{C}"
    assert audit(ANCHOR, text).values == 2


def test_a_prefix_is_part_of_a_name_in_xml():
    text = written(f"<g><server:seed>{{1}}</server:seed><client:seed>{FALSE}</client:seed></g>",
                   "<r>")
    assert audit(ANCHOR, text).unchecked == ["client:seed"]
    assert audit(ANCHOR, text.replace("client:seed", "salt"), field="seed").values == len(GAMES)


def test_of_a_repeated_key_the_last_is_checked():
    assert_all_is_checked(written('{{"id":7,"crash":99,"id":{0},"hash":"{1}","crash":{2}}}'))
    text = written('{{"id":{0},"hash":"{1}","crash":{2}}}').replace("}", ',"crash":99.5}', 1)
    audit(ANCHOR, text, salt=SALT, status=1, says="stated as 99.50")


@pytest.mark.parametrize("row, before", [
    ("{0:.7E},{1},{2:.5E}", "id,hash,crash\n"), ('{{"id":{0:e},"hash":"{1}","crash":{2:e}}}', ""),
    ("id={0:.3E} hash={1} crash={2:.5E}", ""), ("{0}.00;{1};{2}\xa0x", ""),
    ("INSERT INTO g VALUES({0},'{1}',{2:.19f});", ""), ("{0} {1} {2:.40f}", ""),
    ("     id = {0}\n   hash = {1}\ncashout = \n  crash = {2}\ncomment = \n", ""),
    ("    id = {0}\n  name = ann\n  hash =\n{1}\n crash = {2}\n", "")], ids=range(8))
def test_a_number_is_read_as_programs_write_it(row, before):
    assert_all_is_checked(written(row, before))


def test_java_writes_a_large_number_with_an_exponent():
    text = lines(f"1.2{round:06}".rstrip("0") + f"E7,{VALUES[99 - round]}"
                 for round in range(1, 30))
    assert audit(ANCHOR, text, rounds="1").values == 29


def test_a_total_under_ids_with_a_prefix_is_a_note():
    text = written("CR-{0},{1},{2}", "id,hash,crash\n")
    assert audit(ANCHOR, text + "Total,8\n", says="1 line without a value").values == len(GAMES)
    audit(ANCHOR, text + "CR-5009,8\n", status=2)
    verify(ANCHOR, text + "Total,8\n", says="passed over")


@pytest.mark.parametrize("line", ["id=5002 state=running", "id=5002 hash="])
def test_only_audit_tells_of_a_logs_line_without_a_value(line):
    text = lines([f"id=5001 hash={A}", line, f"id=5003 hash={C}"])
    assert not any(verify(ANCHOR, text).notices)
    audit(ANCHOR, text, says="withheld")


def test_a_round_that_strays_into_the_next_ones_row_does_not_pass_unchecked():
    text = written("  - id: {0}\n    crash: {2}\n    hash: {1}", "games:\n")
    report = audit(ANCHOR, text.replace("  -", "\t-", 1), salt=SALT)
    assert report.outcomes + len(report.warnings) == len(GAMES)


def test_a_stray_byte_takes_no_digit_from_the_value_after_it():
    text = written("ended \xe2 {1}").encode("latin-1")
    assert audit(ANCHOR, text).values == len(GAMES)
