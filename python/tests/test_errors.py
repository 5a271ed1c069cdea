import pickle

import desc_lang
import pytest
from desc_lang import Builder, ModelError, ReadError, RefusedError


def test_an_error_carries_its_diagnostics(tmp_path):
    file = tmp_path / "typo.des"
    file.write_text("events open\ninitial 0\n0 -opne-> 1")
    with pytest.raises(ModelError) as raised:
        desc_lang.load(file)
    (it,) = raised.value.diagnostics
    assert (it.code, it.path, it.line, it.column) == ("undeclared-event", str(file), 3, 4)
    assert str(raised.value).startswith(f"{file}:3:4: ")
    assert "`open`" in str(raised.value)
    assert pickle.loads(pickle.dumps(raised.value)).diagnostics == [it]


def automaton(transitions, initial=0):
    return Builder().automaton(transitions=transitions, initial=initial)


BAD_CALLS = [
    (ReadError, lambda _: desc_lang.load("no such file.des")),
    (ReadError, lambda _: desc_lang.load("nul\0.des")),
    (ReadError, lambda _: desc_lang.load("")),
    (TypeError, lambda _: desc_lang.load(None)),
    (TypeError, lambda _: desc_lang.compile(b"events a")),
    (UnicodeError, lambda _: desc_lang.compile("\ud800")),
    (ModelError, lambda _: desc_lang.compile("secret " + "(" * 100_000)),
    (TypeError, lambda _: desc_lang.compile("const N = 1", constants={"N": 1.5})),
    (OverflowError, lambda _: desc_lang.compile("const N = 1", constants={"N": 2**63})),
    (ValueError, lambda model: model.check(timeout=-1)),
    (ValueError, lambda model: model.check(timeout=float("nan"))),
    (ValueError, lambda model: model.check(timeout=1e300)),
    (ValueError, lambda model: model.check(engine="fast")),
    (OverflowError, lambda model: model.check(memory=-1)),
    (OverflowError, lambda model: model.check(-1)),
    (RefusedError, lambda model: model.check(2)),
    (RefusedError, lambda model: model.check(2**64 - 1)),
    (RefusedError, lambda model: model.observe(["stairs"])),
    (RefusedError, lambda model: model.observe([], by="nobody")),
    (RefusedError, lambda model: model.repair(check=9)),
    (RefusedError, lambda model: model.repair(keep="window")),
    (RefusedError, lambda model: model.supervise(by="nobody")),
    (RefusedError, lambda model: model.insert(symbols=["stairs"])),
    (ValueError, lambda model: model.transform("kso")),
    (ValueError, lambda model: model.transform("cso", k=1)),
    (RefusedError, lambda model: model.transform("kso", k=2**63)),
    (RefusedError, lambda model: model.transform("cso", check=2)),
    (ValueError, lambda model: model.convert("pdf")),
    (ValueError, lambda model: model.draw("observer", automaton="")),
    (RefusedError, lambda model: model.draw(automaton="Lift")),
    (RefusedError, lambda model: model.draw(check=2)),
    (TypeError, lambda model: desc_lang.proof_file([model])),
    (TypeError, lambda _: automaton([(0, "a")])),
    (TypeError, lambda _: automaton(["abc"])),
    (TypeError, lambda _: automaton([{"p", "a", "q"}])),
    (TypeError, lambda _: automaton([(0, None, 1)])),
    (TypeError, lambda _: automaton([], initial=[True, False])),
    (TypeError, lambda _: automaton([], initial=b"s")),
    (ZeroDivisionError, lambda _: automaton((0, "a", 1 // n) for n in [1, 0])),
    (RefusedError, lambda _: automaton([]).automaton(transitions=[], initial=0).build()),
    (TypeError, lambda _: desc_lang.from_faudes("plant.gen")),
    (TypeError, lambda _: desc_lang.from_desops("plant.fsm")),
]


@pytest.mark.parametrize(("error", "call"), BAD_CALLS)
def test_a_bad_argument_raises(office, error, call):
    with pytest.raises(error):
        call(office)


def test_the_largest_numbers_are_no_limit(office):
    most = 2**64 - 1
    outcomes = office.check(threads=most, memory=most, timeout=1e19)
    assert [it.verdict for it in outcomes] == ["opaque", "leak"]
    assert office.draw(nodes=most) == office.draw()
    assert office.insert(most=most) == office.insert()
