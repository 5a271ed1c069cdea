from pathlib import Path

import desc_lang
import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def office():
    return desc_lang.compile("""
        observable door, badge
        unobservable stairs
        initial hall
        hall   -door->   vault, store
        store  -stairs-> cellar
        cellar -door->   hall
        vault  -door->   hall
        vault  -badge->  exit
        secret vault
        check cso
        check inso
    """)


@pytest.fixture
def endless():
    """The text of a model whose shortest leak has more than 10^18 events."""
    primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53]
    lines = ["observable a, b", "initial spy", "spy -a, b-> spy", "secret spy", "check cso"]
    for p in primes:
        lines += [f"initial c{p}_0", f"nonsecret {', '.join(f'c{p}_{i}' for i in range(p - 1))}"]
        lines += [f"c{p}_{i} -a, b-> c{p}_{(i + 1) % p}" for i in range(p)]
    return "\n".join(lines)
