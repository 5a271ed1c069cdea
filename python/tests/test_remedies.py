import desc_lang
import pytest
from desc_lang import Ban, Move

FORK = "events a, b; initial 0; marked 0; 0 -a-> 1; 0 -b-> 2; 2 -a-> 0; secret 1; check cso"


def test_hiding(office):
    assert sorted(office.repair(all=True).sets) == [["badge"], ["door"]]
    repair = office.repair(keep="door")
    assert (repair.hide, repair.minimum, repair.obstacle) == (["badge"], True, None)
    assert office.repair(check=0).hide == []
    stuck = office.repair(keep=["badge", "door"])
    assert (stuck.hide, stuck.obstacle) == (None, ["door", "badge"])


def test_a_repair_says_what_it_does_not_promise(root):
    model = desc_lang.load(root / "samples/repair/before.des")
    assert "check strong inso" in model.repair(check=0, keep="alarm_set").notes[0]


def test_a_supervisor():
    supervisor = desc_lang.compile(FORK).supervise(nonblocking=True)
    assert supervisor.bans == [Ban(symbols=["a"], after=[])]
    with pytest.warns(desc_lang.ModelWarning, match="no run reaches a secret state"):
        assert desc_lang.compile(supervisor.text).check()[0].verdict == "opaque"
    stuck = desc_lang.compile(FORK, "uncontrollable a").supervise()
    assert (stuck.text, stuck.obstacle) == (None, ["a"])


def test_insertion():
    model = desc_lang.compile(FORK)
    first = model.insert().moves[0]
    assert first == Move(source=0, sees="a", inserts=["b"], target=first.target)
    for stuck in [model.insert(most=0), model.insert(symbols="a")]:
        assert (stuck.moves, stuck.obstacle) == (None, ["a"])
