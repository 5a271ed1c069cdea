from collections.abc import Iterable, Sequence
from os import PathLike
from typing import Literal, SupportsIndex, TypeAlias, final

from ._records import (
    Automaton,
    Device,
    Diagnostic,
    Document,
    Event,
    Explanation,
    Hiding,
    Knowledge,
    Supervisor,
    Witness,
)

__all__ = [
    "VERSION",
    "Builder",
    "Model",
    "Outcome",
    "compile",
    "format",
    "load",
    "proof_file",
    "run_command",
]

_Name: TypeAlias = str | SupportsIndex
_Names: TypeAlias = _Name | Iterable[_Name]

VERSION: str

def load(
    path: str | PathLike[str],
    statements: str = "",
    *,
    constants: dict[str, int] | None = None,
    timeout: float | None = None,
    memory: int | None = None,
) -> Model: ...
def compile(
    text: str,
    statements: str = "",
    *,
    constants: dict[str, int] | None = None,
    path: str | PathLike[str] | None = None,
    timeout: float | None = None,
    memory: int | None = None,
) -> Model: ...
def format(text: str) -> str | None: ...
def proof_file(outcomes: Sequence[Outcome]) -> str: ...
def run_command(arguments: Sequence[str]) -> int: ...

@final
class Builder:
    def __new__(cls) -> Builder: ...
    def automaton(
        self,
        name: str = ...,
        *,
        transitions: Iterable[Iterable[_Name]],
        initial: _Names,
        secret: _Names = ...,
        marked: _Names = ...,
        states: _Names = ...,
        alphabet: _Names = ...,
    ) -> Builder: ...
    def unobservable(self, events: _Names) -> Builder: ...
    def uncontrollable(self, events: _Names) -> Builder: ...
    def statements(self, text: str) -> Builder: ...
    def build(self) -> Model: ...

@final
class Model:
    @property
    def checks(self) -> list[str]: ...
    @property
    def events(self) -> list[Event]: ...
    @property
    def automaton_names(self) -> list[str]: ...
    @property
    def warnings(self) -> list[Diagnostic]: ...
    @property
    def notes(self) -> list[str]: ...
    def automata(self) -> list[Automaton]: ...
    def product(self, *, timeout: float | None = None, memory: int | None = None) -> Automaton: ...
    def check(
        self,
        check: int | None = None,
        *,
        certify: bool = False,
        shortest: bool = False,
        engine: Literal["auto", "textbook"] = "auto",
        threads: int = 0,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> list[Outcome]: ...
    def verify(
        self, proofs: str, *, timeout: float | None = None, memory: int | None = None
    ) -> None: ...
    def observe(
        self,
        observation: _Names,
        *,
        by: str | None = None,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Knowledge: ...
    def repair(
        self,
        *,
        keep: _Names = ...,
        all: bool = False,
        check: int | None = None,
        by: str | None = None,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Hiding: ...
    def supervise(
        self,
        *,
        nonblocking: bool = False,
        check: int | None = None,
        by: str | None = None,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Supervisor: ...
    def insert(
        self,
        *,
        symbols: _Names | None = None,
        most: int | None = None,
        check: int | None = None,
        by: str | None = None,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Device: ...
    def transform(
        self,
        to: Literal["cso", "iso", "ifo", "lbo", "kso", "inso"],
        *,
        k: int | None = None,
        check: int = 0,
        keep_events: bool = False,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Document: ...
    def convert(
        self,
        to: Literal["des", "fsm", "gen", "xml"],
        *,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Document: ...
    def draw(
        self,
        what: Literal["system", "projected", "observer"] = "system",
        *,
        automaton: str | None = None,
        leak: bool = False,
        nodes: int | None = None,
        check: int | None = None,
        by: str | None = None,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Document: ...
    def _repr_html_(self) -> str: ...

@final
class Outcome:
    @property
    def check(self) -> str: ...
    @property
    def verdict(self) -> Literal["opaque", "leak", "unknown"]: ...
    @property
    def witness(self) -> Witness | None: ...
    @property
    def limit(self) -> Literal["time", "memory"] | None: ...
    @property
    def safe_below(self) -> int | None: ...
    @property
    def is_expected(self) -> bool: ...
    @property
    def is_certified(self) -> bool: ...
    @property
    def loop_values(self) -> dict[str, int]: ...
    @property
    def warnings(self) -> list[Diagnostic]: ...
    @property
    def note(self) -> str | None: ...
    def explain(self) -> Explanation: ...
    def _repr_html_(self) -> str: ...
