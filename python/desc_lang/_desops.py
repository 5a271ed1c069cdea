"""Automata of DESops, in and out, by their attributes."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import ModelWarning, RefusedError
from ._native import Builder, Model


def from_desops(automata: Any, statements: str = "") -> Model:
    """The model of a `DFA`, an `NFA` or a `PFA`, or the product of a dict of them by name.

    It reads `events`, `Euo`, `Euc`, the edges' `label`, and the vertices' `name`, `marked`,
    `secret` and `init`. Without `init` the first vertex is initial. `statements` add the checks.
    """
    named = automata if isinstance(automata, Mapping) else {"": automata}
    builder, hidden, seen = Builder(), set[str](), set[str]()
    for name, graph in named.items():
        if not all(hasattr(graph, it) for it in ("vs", "es", "events", "Euo", "Euc")):
            raise TypeError(f"expected an automaton of DESops, and not {type(graph).__name__}")
        alphabet = _add(builder, name, graph)
        own_hidden = alphabet.intersection(map(_name, graph.Euo))
        hidden |= own_hidden
        seen |= alphabet - own_hidden
    if disputed := sorted(hidden & seen):
        raise RefusedError(f"these events are in `Euo` of only some automata: {disputed}")
    return builder.unobservable(sorted(hidden)).statements(statements).build()


def to_desops(model: Model, *, timeout: float | None = None, memory: int | None = None) -> Any:
    """The whole system as one `DESops.NFA`, with the vertices' `init`, `marked` and `secret`."""
    import DESops

    system, events = model.product(timeout=timeout, memory=memory), model.events
    if masked := [it.name for it in events if it.seen_as not in (it.name, None)]:
        loss = f"DESops sees these events by their own names, which can change a verdict: {masked}"
        warnings.warn(loss, ModelWarning, stacklevel=2)
    index = {state: at for at, state in enumerate(system.states)}
    label = {event: DESops.Event(event) for event in system.alphabet}

    def flags(states: list[str]) -> list[bool]:
        return list(map(set(states).__contains__, system.states))

    graph = DESops.NFA()
    graph.add_vertices(len(index), system.states, flags(system.marked))
    graph.vs["init"], graph.vs["secret"] = flags(system.initial), flags(system.secret)
    graph.add_edges(
        [(index[source], index[target]) for source, _, target in system.transitions],
        [label[event] for _, event, _ in system.transitions],
    )
    used = [it for it in events if it.name in label]
    graph.events.update(label.values())
    graph.Euo.update(label[it.name] for it in used if it.seen_as is None)
    graph.Euc.update(label[it.name] for it in used if not it.is_controllable)
    return graph


def _add(builder: Builder, name: str, graph: Any) -> set[str]:
    """Adds one automaton, and gives its alphabet."""
    attributes, labels = graph.vs.attributes(), graph.es["label"]
    states = _distinct_names("vertices", graph.vs["name"])
    alphabet = set(_distinct_names("events", set(labels))).union(map(_name, graph.events))

    def having(attribute: str) -> list[str]:
        flags = graph.vs[attribute] if attribute in attributes else []
        return [states[at] for at, flag in enumerate(flags) if flag]

    builder.automaton(
        name,
        states=states,
        initial=having("init") if "init" in attributes else states[:1],
        marked=having("marked"),
        secret=having("secret"),
        alphabet=sorted(alphabet),
        transitions=[
            (states[edge.source], _name(label), states[edge.target])
            for edge, label in zip(graph.es, labels, strict=True)
        ],
    )
    if "secret" in attributes and not having("secret"):
        builder.statements("secret none")
    builder.uncontrollable(sorted(alphabet.intersection(map(_name, graph.Euc))))
    return alphabet


def _name(value: object) -> str:
    """A composition names its vertices by tuples, and an observer by sets."""
    if isinstance(value, tuple | list):
        return "|".join(map(_name, value))
    if isinstance(value, set | frozenset):
        return "{" + ",".join(sorted(map(_name, value))) + "}"
    return str(value)


def _distinct_names(kind: str, values: Iterable[object]) -> list[str]:
    names: dict[str, None] = {}
    for name in map(_name, values):
        if name in names:
            raise RefusedError(f"two {kind} are named {name!r}; give each a name of its own")
        names[name] = None
    return list(names)
