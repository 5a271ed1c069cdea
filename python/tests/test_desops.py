"""DESops is not a dependency. These classes have its attributes, over a real graph of igraph."""

import sys
from dataclasses import dataclass
from types import SimpleNamespace

import desc_lang
import igraph
import pytest


@dataclass(frozen=True)
class Event:
    label: str

    def __repr__(self):
        return self.label


class NFA:
    def __init__(self):
        self.graph = igraph.Graph(directed=True)
        self.vs, self.es = self.graph.vs, self.graph.es
        self.events, self.Euo, self.Euc = set(), set(), set()

    def add_vertices(self, count, names, marked=None):
        self.graph.add_vertices(count)
        self.vs["name"], self.vs["marked"] = names, marked

    def add_edges(self, pairs, labels):
        self.graph.add_edges(pairs)
        self.es["label"] = labels
        self.events.update(labels)


@pytest.fixture(autouse=True)
def desops(monkeypatch):
    monkeypatch.setitem(sys.modules, "DESops", SimpleNamespace(NFA=NFA, Event=Event))


def fork(names=(0, 1, 2)):
    graph = NFA()
    graph.add_vertices(3, list(names))
    graph.add_edges([(0, 1), (0, 2)], [Event("a"), Event("u")])
    graph.vs["secret"] = [False, False, True]
    return graph


def verdicts(automata, statements):
    return [it.verdict for it in desc_lang.from_desops(automata, statements).check()]


def test_the_attributes_decide():
    graph = fork()
    assert verdicts(graph, "check cso") == ["leak"]
    graph.Euo.add(Event("u"))
    assert verdicts(graph, "check cso") == ["opaque"]
    graph.vs["init"] = [None, None, True]
    assert verdicts(graph, "check cso") == ["leak"]
    graph.vs["secret"] = False
    with pytest.warns(desc_lang.ModelWarning):
        assert verdicts(graph, "check cso") == ["opaque"]


def test_vertices_of_a_composition_and_of_an_observer_get_names():
    model = desc_lang.from_desops(fork([("p", 0), ("q", ("r", 1)), frozenset([2, 1])]))
    assert model.product().states == ["p|0", "q|r|1", "{1,2}"]


def test_what_would_be_misread_is_refused():
    with pytest.raises(desc_lang.RefusedError, match="two vertices are named '1'"):
        desc_lang.from_desops(fork([0, 1, "1"]))
    graph = fork()
    graph.es["label"] = [Event("a"), "a"]
    with pytest.raises(desc_lang.RefusedError, match="two events are named 'a'"):
        desc_lang.from_desops(graph)
    hiding = fork()
    hiding.Euo.add(Event("u"))
    with pytest.raises(desc_lang.RefusedError, match="only some automata"):
        desc_lang.from_desops({"A": fork(), "B": hiding})


def test_a_product_goes_out_with_its_secret():
    graph = desc_lang.to_desops(desc_lang.from_desops({"A": fork(), "B": fork("pqr")}))
    assert graph.vs["name"] == ["0|p", "1|q", "2|r"]
    assert (graph.vs["init"], graph.vs["secret"]) == ([True, False, False], [False, False, True])


def test_there_and_back(office):
    model = desc_lang.compile(office.convert("des").text, "uncontrollable badge; marked exit")
    graph = desc_lang.to_desops(model)
    assert (graph.Euo, graph.Euc) == ({Event("stairs")}, {Event("badge")})
    back = desc_lang.from_desops(graph)
    assert (back.events, back.automata()) == (model.events, model.automata())


def test_a_lost_mask_warns():
    model = desc_lang.compile("observable a as x, b as x; initial 0; 0 -a, b-> 0")
    with pytest.warns(desc_lang.ModelWarning, match="can change a verdict"):
        desc_lang.to_desops(model)
