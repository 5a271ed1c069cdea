"""Models and outcomes in a notebook. Every name goes through `_text`."""

import base64
import html
import re
import subprocess
from collections.abc import Iterable

from ._records import Diagnostic, Document, Event, Explanation

_MOST_ROWS = 20
_LAYOUT_SECONDS = 10


def of_model(
    events: list[Event], checks: list[str], warnings: list[Diagnostic], picture: Document | None
) -> str:
    event_rows = [
        [
            it.name,
            "(hidden)" if it.seen_as is None else it.seen_as,
            "yes" if it.is_controllable else "no",
        ]
        for it in events
    ]
    return _block(
        _picture(picture),
        _table([["event", "seen as", "controllable"], *_first(event_rows)]),
        _table([["check"], *_first([[check] for check in checks])]),
        _remarks("warning", warnings[:_MOST_ROWS]),
    )


def of_outcome(
    explanation: Explanation, note: str | None, warnings: list[Diagnostic], picture: Document | None
) -> str:
    return _block(
        f"<p><strong>{_prose(explanation.headline)}</strong></p>",
        f"<p>{_prose(explanation.finding)}</p>",
        _remarks("note", [note] if note else []),
        _remarks("warning", warnings),
        _table(explanation.table),
        _picture(picture),
    )


def _text(text: str) -> str:
    # A notebook takes what stands between two dollar signs of one element for TeX.
    return html.escape(text).replace("$", "<span>$</span>")


def _prose(sentence: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", _text(sentence))


def _block(*parts: str) -> str:
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _remarks(kind: str, remarks: Iterable[object]) -> str:
    return "".join(f"<p><em>{kind}:</em> {_prose(str(remark))}</p>" for remark in remarks)


def _first(rows: list[list[str]]) -> list[list[str]]:
    more = len(rows) - _MOST_ROWS
    return rows if more <= 1 else [*rows[:_MOST_ROWS], [f"… and {more} more"]]


def _table(rows: list[list[str]]) -> str:
    if len(rows) < 2:
        return ""

    def row(tag: str, cells: list[str]) -> str:
        span = len(rows[0]) if len(cells) == 1 else 1
        start = f'<{tag} colspan="{span}" style="text-align: left">'
        return "<tr>" + "".join(f"{start}{_text(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in rows[1:])
    return f"<table><thead>{row('th', rows[0])}</thead><tbody>{body}</tbody></table>"


def _picture(picture: Document | None) -> str:
    if picture is None:
        return _remarks("no picture", ["it would take too long; `draw` waits for it"])
    try:
        svg = subprocess.run(
            ["dot", "-Tsvg"],
            input=picture.text.encode(),
            capture_output=True,
            check=True,
            timeout=_LAYOUT_SECONDS,
        ).stdout
    except FileNotFoundError:
        return _remarks("no picture", ["it needs Graphviz's `dot` on the PATH"])
    except (OSError, subprocess.SubprocessError) as error:
        return _remarks("no picture", [error])
    # As an image it can neither run a script nor clash with the page's styles.
    source = "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
    return f'<img alt="The system" style="max-width: 100%" src="{source}">'
