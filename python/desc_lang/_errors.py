"""Why a call has no result."""

from typing import Literal

from ._records import Diagnostic


class Error(Exception):
    """The base of the others. Raised as it is, it is a bug in desc."""


class ModelError(Error):
    """The model has errors: `diagnostics`, in the order of the text."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class ReadError(Error):
    """A file or a proof could not be read."""


class RefusedError(Error):
    """What was asked for does not exist in this model, or cannot be made of it."""


class ProofError(Error):
    """A proof does not show that a check is opaque."""


class LimitError(Error):
    """A `limit` ended the work. A check that it ends has the verdict "unknown" instead."""

    def __init__(self, limit: Literal["time", "memory"]) -> None:
        super().__init__(limit)
        self.limit = limit

    def __str__(self) -> str:
        return f"the {self.limit} limit was reached"


class ModelWarning(UserWarning):
    """A model may not say what was meant, or a conversion loses a part of it."""
