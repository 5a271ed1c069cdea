import desc_lang
import faudes
import pytest
from desc_lang import Event, ModelWarning


def generator(name, transitions, kind=faudes.System):
    it = kind()
    it.Name(name)
    for source, event, target in transitions:
        it.InsEvent(event)
        for state in [source, target]:
            if not it.ExistsState(state):
                it.InsState(state)
        it.SetTransition(source, event, target)
    it.SetInitState(transitions[0][0])
    it.SetMarkedState(transitions[0][0])
    return it


def test_flags_and_unnamed_states_come_in():
    plant = generator("plant", [("idle", "start", "50%"), ("50%", "a<b&c", "idle")])
    plant.SetControllable("start")
    plant.ClrObservable("a<b&c")
    unnamed = plant.InsState()
    plant.SetTransition(plant.StateIndex("idle"), plant.EventIndex("start"), unnamed)
    model = desc_lang.from_faudes(plant, f"secret {unnamed}; check cso")
    assert set(model.events) == {Event("start", "start", True), Event("a<b&c", None, False)}
    assert model.product().states == ["idle", "50%", "3"]
    assert model.check()[0].verdict == "opaque"


def test_our_product_is_libfaudess():
    left = generator("L", [("p", "put", "q"), ("q", "pass", "p")], faudes.Generator)
    right = generator("R", [("r", "pass", "s"), ("s", "take", "r")], faudes.Generator)
    theirs, vector = faudes.Generator(), faudes.GeneratorVector()
    faudes.Parallel(left, right, theirs)
    vector.Append(left)
    vector.Append(right)
    for parts in [[left, right], vector]:
        model = desc_lang.from_faudes(parts)
        assert model.automaton_names == ["L", "R"]
        with pytest.warns(ModelWarning, match="product of the 2"):
            ours = desc_lang.to_faudes(model)
        assert ours.Size() == theirs.Size() == 4
        assert faudes.LanguageEquality(ours, theirs)
        assert not faudes.LanguageEquality(ours, left)


def test_there_and_back_with_names_that_libfaudes_forbids():
    model = desc_lang.compile("""
        observable "door open"; unobservable šplh; uncontrollable šplh
        initial 7, "#1"; marked 7
        7 -"door open"-> "#1"; "#1" -šplh-> 7
    """)
    with pytest.warns(ModelWarning, match="cannot hold some names"):
        system = desc_lang.to_faudes(model)
    assert (system.UnobservableEvents().Size(), system.ControllableEvents().Size()) == (1, 1)
    back = desc_lang.from_faudes(system)
    assert set(back.events) == set(model.events)
    for part in ["states", "initial", "marked", "transitions"]:
        assert sorted(getattr(back.product(), part)) == sorted(getattr(model.product(), part))
