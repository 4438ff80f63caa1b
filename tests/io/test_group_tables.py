"""A group's members and links from CSV files mean what the same YAML does."""

import random

import pytest
from support import results

MODEL = """
time: {{unit: h, step: 1, horizon: 2}}
groups:
  tank:
    defaults: {{lit: 0.1, burns: 2, volume: 100}}
    members: {members}
    links: {{heat: {links}}}
    nodes:
      Fire:
        initial: {{probability: lit}}
        table:
          - {{when: Fire(t-1), p: exp(-dt / burns)}}
          - {{p: 1 - exp(-sum(heat * Fire(t-1) over heat) / volume)}}
"""
MEMBERS = "{A: {lit: 0.25, burns: 1.5, volume: 80.5}, B: {burns: 0.5}, C: {lit: 0.05, volume: 120}}"
LINKS = "{A: {B: 20, C: 2.5}, B: {A: 18}, C: {B: 7}}"


def model(natech, members=MEMBERS, links=LINKS):
    return natech.write(MODEL.format(members=members, links=links))


def with_table(natech, part, text):
    natech.write(text, "table.csv")
    return model(natech, **{part: "table.csv"})


@pytest.mark.parametrize(
    ("part", "text"),
    [
        ("members", "name,lit,burns,volume\nA,0.25,1.5,80.5\nB,,0.5,\nC,0.05,,120\n"),
        ("members", "lit (%),burns (min),ID,volume [m3]\n25,90,A,80.5\n,0.5 h,B,\n5,,C,120\n"),
        ("members", "tag;lit;burns;volume;# built\nA;25%;1,5 h;80,5;1990\nB;;30 min;;\nC;0,05;;120;\n"),
        ("links", "from,A,B,C\nA,,20,2.5\nB,18,0,-\nC,,7,\n"),
        ("links", "Heat\n,C (kW/m2),B (kW/m2),A (kW/m2)\nB,,,18\nA,2.5,20,\nC,,7,\n"),
        ("links", "from,to,flux (kW/m2)\nA,B,20\nA,C,2.5\nB,A,18\nC,B,7\nC,A,0\n"),
        ("links", "To;From;distance;weight\nB;A;40;20\nC;A;80;250%\nA;B;40;18\nB;C;60;7\n"),
    ],
)
def test_a_table_gives_what_yaml_does(natech, part, text):
    expected = results(natech.json("infer", model(natech)))
    result = natech.json("infer", with_table(natech, part, text))
    assert results(result) == expected
    assert [warning for warning in result.get("warnings", []) if "read with" not in warning] == []


def test_random_matrices_and_lists_agree_with_yaml(natech):
    generator = random.Random(5)
    for _ in range(5):
        arcs = {(a, b): generator.choice([0, 3, 12.5, 40]) for a in "ABC" for b in "ABC" if a != b}
        links = {a: {b: weight for (own, b), weight in arcs.items() if own == a} for a in "ABC"}
        expected = results(natech.json("infer", model(natech, links=links)))
        rows, columns = generator.sample("ABC", 3), generator.sample("ABC", 3)
        matrix = [["", *columns], *([a, *(str(arcs.get((a, b), "")) for b in columns)] for a in rows)]
        listed = [["from", "to", "w"], *([a, b, str(weight)] for (a, b), weight in arcs.items())]
        for table in (matrix, listed):
            path = with_table(natech, "links", "\n".join(map(",".join, table)))
            assert results(natech.json("infer", path)) == expected


def test_a_list_without_weights_gives_links_of_weight_one(natech):
    expected = results(natech.json("infer", model(natech, links="{A: {B: 1}}")))
    assert results(natech.json("infer", with_table(natech, "links", "from,to\nA,B\n"))) == expected


@pytest.mark.parametrize(
    ("part", "text", "message"),
    [
        ("members", "name,built\nA,01.02.2020\nB,old\nC,\n", "table.csv:1:6: note: skipped this column"),
        ("members", "name,lit\nA,NA\nB,0.5\nC,\n", "count as empty cells"),
        ("links", "from,A,B\nA,,20\nB,18,\nC,,7\n", "no column for 'C'"),
    ],
)
def test_what_is_skipped_is_said(natech, part, text, message):
    assert message in natech("check", with_table(natech, part, text)).stderr


@pytest.mark.parametrize(
    ("part", "text", "message"),
    [
        ("members", "name,volume\nA,80\nB,l20\nC,5\n", "table.csv:3:3: 'l20' under 'volume' is not a number"),
        ("members", "name,volume\nA,80 m3\nB,20 m3\nC,\n", "'80 m3' under 'volume'"),
        ("members", 'name,volume\nA,"1,250.5"\nB,\nC,\n', "thousands separator"),
        ("members", "name,volume\nA,5.000.000\nB,9.000.000\nC,\n", "table.csv:2:3"),
        ("members", "name,volume\nA,$5\nB,$9\nC,\n", "'$5' under 'volume'"),
        ("members", "name,LIT\nA,0.1\nB,0.2\nC,0\n", "did you mean 'lit'"),
        ("members", "A,80\nB,20\nC,5\n", "put a row of headings"),
        ("members", "name,burns (h),burns (min)\nA,1,60\n", "repeats column 2"),
        ("members", "name,volume\nA,1\nB,1\nC,1\nTotal,3\n", "one more member"),
        ("members", "name,volume\nA,1\nA,2\n", "also on line 2"),
        ("members", "name,volume\n", "no members"),
        ("members", "name,burn time\nA,1\nB,2\nC,3\n", "cannot read 'burn time'"),
        ("links", "from,A,B,c3\nA,,20,2\n", "unknown member 'c3'"),
        ("links", "from,A,B\nA,,?\n", "leaves this weight unknown"),
        ("links", "from,A,B\nA,,much\n", "table.csv:2:4: 'much' is not a weight"),
        ("links", "from,to,w\nA,B,1\nA,B,2\n", "has a second row"),
        ("links", "from,to,w\nA,D,1\n", "unknown member 'D'"),
        ("links", "from,to,w\nA,B,\n", "not a weight"),
        ("links", "from,to,flux,distance\nA,B,1,2\n", "head one 'weight'"),
        ("links", "from,to,delay (min)\nA,B,30\n", "not converted"),
    ],
)
def test_mistakes_name_their_place_and_remedy(natech, part, text, message):
    assert message in natech.error("check", with_table(natech, part, text))
