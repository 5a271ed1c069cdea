"""Generators of the `faudes` package, in and out. Both ways go through libFAUDES's own text."""

import re
import warnings
from typing import Any

from ._errors import ModelWarning
from ._native import Model, compile


def from_faudes(generators: Any, statements: str = "") -> Model:
    """The model of a `Generator` or a `System`, or the product of a list or a vector of them.

    The `statements` add the secret and the checks. An automaton has its generator's `Name()`.
    """
    if isinstance(generators, list | tuple):
        text = "\n".join(["<GeneratorVector>", *map(_text, generators), "</GeneratorVector>"])
    else:
        text = _text(generators)
    return compile(text, statements, path="faudes.gen")


def to_faudes(model: Model, *, timeout: float | None = None, memory: int | None = None) -> Any:
    """The whole system as one `faudes.System`. A `ModelWarning` names each thing that is lost."""
    import faudes

    document = model.convert("gen", timeout=timeout, memory=memory)
    for note in document.notes:
        warnings.warn(note, ModelWarning, stacklevel=2)
    system = faudes.System()
    system.FromString(document.text)
    return system


def _text(generator: Any) -> str:
    if not hasattr(generator, "ToString"):
        raise TypeError(f"expected a generator of faudes, and not {type(generator).__name__}")
    # libFAUDES escapes the `&` of `&u20;`, which is how `to_faudes` spells a space.
    return re.sub(r"&amp;(u[0-9a-f]*;)", r"&\1", generator.ToString())
