"""Times the installed package, and prints a table for docs/performance.md."""

import random
import time
import warnings
from collections import Counter
from collections.abc import Callable

import desc_lang

RUNS = 3
CHECKS = 10_000
NOTIONS = ["cso", "iso", "kso 2", "inso"]

Transitions = list[tuple[str, str, str]]


def random_transitions(states: int, events: str, rng: random.Random) -> Transitions:
    """One for each state and event, and a ring on the first event so that all are reachable."""
    return [
        (f"q{state}", event, f"q{(state + 1) % states if at == 0 else rng.randrange(states)}")
        for state in range(states)
        for at, event in enumerate(events)
    ]


def build(transitions: Transitions, notion: str) -> desc_lang.Model:
    builder = desc_lang.Builder().automaton(transitions=transitions, initial="q0", secret="q1")
    return builder.unobservable("u").statements(f"check {notion}").build()


def report(task: str, work: Callable[[], object]) -> None:
    times = []
    for _ in range(RUNS):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    print(f"| {task} | {min(times):.2f} s | {result} |")


def main() -> None:
    warnings.simplefilter("ignore", desc_lang.ModelWarning)
    rng = random.Random(1)
    small = [(random_transitions(6, "abu", rng), NOTIONS[i % len(NOTIONS)]) for i in range(CHECKS)]
    models = [build(*it) for it in small]
    large = random_transitions(250_000, "abcu", rng)

    print("| task | time | result |\n|---|--:|---|")
    report(
        f"check {CHECKS:,} random models of 6 states",
        lambda: dict(Counter(model.check()[0].verdict for model in models)),
    )
    report(
        "build and check them",
        lambda: dict(Counter(build(*it).check()[0].verdict for it in small)),
    )
    report(f"build {len(large):,} transitions from a list", lambda: build(large, "cso").checks)


if __name__ == "__main__":
    main()
