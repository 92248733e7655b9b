"""The picture, as DOT and as the panel's data."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from cclsp.explain.pictures.dot import Drawing, frames, write_dot
from cclsp.explain.pictures.graph import picture
from cclsp.logic.budget import Budget
from support.generators.small_documents import claims_to_try, decided, ladder, last_claim

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")

ABSORBING = "assume f(a, b) = a\ngoal f(f(a, b), b) = a"


def drawn(text):
    return picture(*last_claim(text), Budget())


def edges(graph, step=None):
    """The visible edges other than arguments, as their class and their two labels."""
    labels = graph.drawing.labels
    found = re.findall(r'n(\d+) -> n(\d+) \[class="(?!argument)(\w+)(.*)', graph.dot(step))
    return [
        (kind, {labels[int(one)], labels[int(other)]})
        for one, other, kind, look in found
        if "invis" not in look
    ]


def groups(graph, step=None):
    clusters = re.findall(r'class="group .*\]; (.*) }', graph.dot(step))
    return [{graph.drawing.labels[int(n)] for n in re.findall(r"\d+", each)} for each in clusters]


def laid_out(source):
    """Whatever the exit code: Graphviz now and then fails to route one edge, and goes on."""
    return subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, timeout=200)


def test_a_whole_graph(snapshot):
    snapshot("absorbing.dot", drawn(ABSORBING).dot())


def test_the_steps_add_one_merge_each_and_the_last_violates_the_disequality():
    graph = drawn(ABSORBING)
    inner, outer = "f(a, b)", "f(f(a, b), b)"
    assert [step.text for step in graph.steps] == [
        f"{inner} = a, by line 1",
        f"{outer} = {inner}, by congruence, since {inner} = a",
    ]
    assert [groups(graph, step) for step in range(3)] == [[], [{"a", inner}], [{"a", inner, outer}]]
    assert edges(graph, 1) == [("asserted", {inner, "a"}), ("apart", {outer, "a"})]
    assert edges(graph)[1:] == [("derived", {outer, inner}), ("violated", {outer, "a"})]


def test_nodes_and_steps_lead_to_their_source():
    graph = drawn(ABSORBING)
    assert ABSORBING[slice(*graph.steps[0].span)] == "f(a, b) = a"
    for node, label in enumerate(graph.drawing.labels):
        assert ABSORBING[slice(*graph.spans[f"n{node}"])] == label


def test_a_disequality_is_red_just_when_the_claim_s_formula_is_refuted():
    for analysis, claim in claims_to_try(400):
        graph = picture(analysis, claim, Budget())
        violated = 'class="violated"' in graph.dot()
        if analysis.verdicts[claim.index].satisfiable:
            assert not violated, analysis.program.text
        elif not re.search("true|false", analysis.program.text):
            assert violated or re.search("only a part|is arithmetic's", graph.note), (
                analysis.program.text
            )


def test_only_the_literals_that_contradict_each_other_are_drawn():
    graph = drawn("assume not atom(x) and c = d\ngoal x = cons(car(x), cdr(x))")
    assert "cons(u1, u2)" in graph.drawing.labels
    assert "c" not in graph.drawing.labels


def test_the_names_for_the_halves_of_a_pair_are_introduced():
    graph = drawn("assume not atom(x) and u1 = car(x)\ngoal x = cons(u1, cdr(x))")
    assert graph.note == "u2 and u3 are new names for the halves of x."
    assert "x = cons(u2, u3), by line 1, since x is not an atom" in [s.text for s in graph.steps]


def test_each_frame_shows_what_the_graph_of_its_step_does():
    for analysis, claim in claims_to_try(400)[:100]:
        graph = picture(analysis, claim, Budget())
        for step, frame in enumerate(frames(graph.drawing)):
            assert all(f'id="{name}"' in graph.dot() for name in frame)
            source = graph.dot(step)
            for kind, name, look in re.findall(
                r'-> n\d+ \[class="(.*?)", .*id="(\w+)"(.*)', source
            ):
                assert frame[name] == ("later" if "invis" in look else kind)
            coloured = {
                node: f"term member {colour}"
                for colour, members in re.findall(r'class="group (.*?)".*\]; (.*) }', source)
                for node in re.findall(r"n\d+", members)
            }
            assert {name: kind for name, kind in frame.items() if "member" in kind} == coloured


def test_a_program_of_some_dozens_of_terms_is_drawn_as_far_as_its_contradiction():
    graph = drawn("assume x0 = y0\n" + ladder(15))
    assert len(graph.drawing.labels) > 40
    assert 'class="violated"' in graph.dot()


def test_a_large_problem_shows_the_neighbourhood_of_the_claim():
    graph = drawn(ladder(100).replace("goal ", "goal p or "))
    assert {"x100", "y100", "x99"} <= set(graph.drawing.labels)
    assert len(graph.drawing.labels) <= 40
    assert "only a part" in graph.note


@pytest.mark.parametrize(
    ("text", "classes"), [("", []), ("assume a = b and (c = d or p)\ngoal a = e", [{"a", "b"}])]
)
def test_with_no_claim_the_file_s_own_assumptions_are_drawn(text, classes):
    assert groups(picture(decided(text), None, Budget())) == classes


def test_a_broken_claim_or_lack_of_time_still_gives_a_picture():
    assert groups(drawn("assume a = b\ngoal a =")) == [{"a", "b"}]
    assert groups(picture(*last_claim("assume a = b\ngoal a = c"), Budget(0))) == [{"a", "b"}]


def shown_texts(source):
    svg = ElementTree.fromstring(laid_out(source).stdout)
    return {each.text for each in svg.findall(".//{*}text")}


@needs_graphviz
def test_names_that_mean_something_to_graphviz_stay_text():
    graph = drawn("assume node < edge\nassume digraph = é'\ngoal subgraph(strict) <= graph")
    assert set(graph.drawing.labels) <= shown_texts(graph.dot())
    assert "subgraph(strict)" in graph.drawing.labels


@needs_graphviz
def test_any_label_stays_text():
    labels = ['a"b', "a\\", "\\N\\n", "<b>x</b>", "&lt;", "{a|b}", '"]; n0 -> n1 [x="']
    drawing = Drawing(labels, labels, [()] * len(labels), [], {})
    assert shown_texts(write_dot(drawing, None, "a\nnote")) == set(labels)


@needs_graphviz
def test_graphviz_lays_out_every_graph():
    graphs = [picture(analysis, claim, Budget()) for analysis, claim in claims_to_try(400)[:200]]
    svg = laid_out("".join(graph.dot() + graph.dot(1) for graph in graphs)).stdout
    assert svg.count(b"</svg>") == 2 * len(graphs)
