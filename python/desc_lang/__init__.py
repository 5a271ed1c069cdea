"""Opacity checking for discrete-event systems.

>>> model = compile("events a; initial 0; 0 -a-> 1; secret 1; check cso")
>>> model.check()[0].witness.observation
['a']
>>> model.repair().hide
['a']
"""

from ._desops import from_desops, to_desops
from ._errors import (
    Error,
    LimitError,
    ModelError,
    ModelWarning,
    ProofError,
    ReadError,
    RefusedError,
)
from ._faudes import from_faudes, to_faudes
from ._native import VERSION, Builder, Model, Outcome, compile, format, load, proof_file
from ._records import (
    Automaton,
    Ban,
    Device,
    Diagnostic,
    Document,
    Estimate,
    Event,
    Explanation,
    Hiding,
    Knowledge,
    Move,
    Supervisor,
    Witness,
)

__version__ = VERSION

__all__ = [
    "Automaton",
    "Ban",
    "Builder",
    "Device",
    "Diagnostic",
    "Document",
    "Error",
    "Estimate",
    "Event",
    "Explanation",
    "Hiding",
    "Knowledge",
    "LimitError",
    "Model",
    "ModelError",
    "ModelWarning",
    "Move",
    "Outcome",
    "ProofError",
    "ReadError",
    "RefusedError",
    "Supervisor",
    "Witness",
    "compile",
    "format",
    "from_desops",
    "from_faudes",
    "load",
    "proof_file",
    "to_desops",
    "to_faudes",
]
