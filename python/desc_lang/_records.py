"""Results, as plain data in the model's own names."""

from dataclasses import dataclass, field

State = list[str]
"""A state of the system: one name for each automaton."""


@dataclass(frozen=True)
class Diagnostic:
    """An error in a model, or a warning. `line` and `column` count from 1."""

    code: str
    message: str
    help: list[str]
    path: str | None
    line: int
    column: int

    def __str__(self) -> str:
        file = f"{self.path}:" if self.path else ""
        head = f"{file}{self.line}:{self.column}: {self.message} [{self.code}]"
        return "\n  help: ".join([head, *self.help])


@dataclass(frozen=True)
class Event:
    """`seen_as` is what the intruder of the top level sees: the name, a mask, or None."""

    name: str
    seen_as: str | None
    is_controllable: bool


@dataclass(frozen=True)
class Automaton:
    """The arguments of `Builder.automaton`.

    `secret` has the states that make the system secret, whatever the other automata do.
    """

    name: str
    states: list[str]
    initial: list[str]
    marked: list[str]
    secret: list[str]
    alphabet: list[str]
    transitions: list[tuple[str, str, str]]


@dataclass(frozen=True)
class Document:
    """The text of a file, and a note on each thing that it leaves out or changes."""

    text: str
    notes: list[str]


@dataclass(frozen=True)
class Witness:
    """An observation that reveals the secret, and a secret run that shows it."""

    observation: list[str]
    secret_at: int
    """For weak `kso` and `inso`, the events seen before the secret state; else all of them."""
    shortest: bool
    """False only where a limit or a bound ended the search for a shorter observation."""
    leaks_from_k: int | None
    """For `kso max`, the least K that leaks."""
    events: list[str]
    """The run's events, unobservable ones included."""
    states: list[State]
    """The run's states, before its first event and after each."""
    values: list[dict[str, int]]
    """The variables in each of those states. Empty for a model without variables."""


@dataclass(frozen=True)
class Explanation:
    """An outcome in words. `text` is the whole report, as `desc check` prints it."""

    headline: str
    finding: str
    table: list[list[str]]
    """Headings, and then the estimates along a leak. A row of one cell counts rows left out."""
    text: str


@dataclass(frozen=True)
class Estimate:
    """Where the system may be at one moment: given what was seen until then, and given all."""

    current: list[State]
    hindsight: list[State]
    is_revealed: bool
    is_revealed_in_hindsight: bool


@dataclass(frozen=True)
class Knowledge:
    """What an intruder knows along an observation. `text` is the table of `desc observe`."""

    parts: list[str]
    """The automata and variables for which a state here has a name each."""
    estimates: list[Estimate]
    """Before anything is seen, and after each event that some run shows."""
    initial: list[State]
    """Where the system may have started, given the whole observation."""
    impossible_at: int | None
    """The index of the first event that no run shows."""
    is_exact: bool
    """False where the system was too large to follow: an estimate may then hold too much."""
    text: str


@dataclass(frozen=True, kw_only=True)
class _Remedy:
    obstacle: list[str] | None = None
    """Where there is no remedy of this kind, an observation that it cannot make harmless."""
    notes: list[str] = field(default_factory=list)
    """What a repaired `inso` or `kso max` still does not promise, and what a text leaves out."""


@dataclass(frozen=True)
class Hiding(_Remedy):
    """Events to hide."""

    hide: list[str] | None = None
    """A smallest set: empty if the checks hold, and None if nothing helps."""
    sets: list[list[str]] = field(default_factory=list)
    """Any one of these will do."""
    minimum: bool = True
    """False where a limit ended the search, so that there may be smaller sets, or more."""


@dataclass(frozen=True)
class Ban:
    """Symbols that a supervisor forbids, and a shortest observation after which it does."""

    symbols: list[str]
    after: list[str]


@dataclass(frozen=True)
class Supervisor(_Remedy):
    """The supervisor that allows most."""

    text: str | None = None
    """The whole supervised model, as `.des` text, or None if there is no supervisor."""
    bans: list[Ban] = field(default_factory=list)
    """What it forbids, for up to 100 cases that come soonest."""


@dataclass(frozen=True)
class Move:
    """In state `source` a device `sees` a symbol, shows `inserts` first, and goes to `target`."""

    source: int
    sees: str
    inserts: list[str]
    target: int


@dataclass(frozen=True)
class Device(_Remedy):
    """A device that inserts false symbols."""

    moves: list[Move] | None = None
    """Its table, or None if there is no device. It starts in state 0."""
