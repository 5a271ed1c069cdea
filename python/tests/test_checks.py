import pickle

import desc_lang
import pytest
from desc_lang import ModelWarning


def test_a_leak_comes_with_its_run(office):
    now, ever = office.check()
    assert office.checks == [now.check, ever.check] == ["cso", "inso"]
    assert (now.verdict, now.witness, now.is_expected) == ("opaque", None, True)
    assert (ever.verdict, ever.is_expected, ever.limit) == ("leak", False, None)
    assert ever.witness == desc_lang.Witness(
        observation=["door", "badge"],
        secret_at=1,
        shortest=True,
        leaks_from_k=None,
        events=["door", "badge"],
        states=[["hall"], ["vault"], ["exit"]],
        values=[],
    )
    assert pickle.loads(pickle.dumps(ever.witness)) == ever.witness
    assert "`door badge`" in ever.explain().finding
    assert str(ever).startswith("error[leak]: the system is not infinite-step opaque")


def test_one_check_and_the_other_engine(office):
    (outcome,) = office.check(1, engine="textbook", threads=1)
    assert (outcome.check, outcome.verdict) == ("inso", "leak")


def test_another_tools_file_takes_statements(root):
    model = desc_lang.load(root / "samples/import/van.fsm", "secret bank; check cso")
    assert model.check(timeout=60)[0].verdict == "opaque"


def test_a_text_imports_only_with_a_path(root):
    text = 'automaton van from "van.fsm"'
    assert desc_lang.compile(text, path=root / "samples/import/x.des").automaton_names == ["van"]
    with pytest.raises(desc_lang.ModelError):
        desc_lang.compile(text)


def test_constants_variables_and_loops():
    text = """
        const N = 2
        events up
        var x in 0..N = 0
        initial s
        s -up-> s if x < N do x := x + 1
        secret x == N
        for k in 1..1 { check kso k }
    """
    (outcome,) = desc_lang.compile(text, constants={"N": 4}).check()
    assert outcome.witness.values == [{"x": x} for x in range(5)]
    assert outcome.loop_values == {"k": 1}
    with pytest.raises(desc_lang.RefusedError, match="no constant `M`"):
        desc_lang.compile(text, constants={"M": 4})


def test_a_proof_holds_for_its_own_model_alone():
    text = "events a; initial 0; 0 -a-> 1, 2; secret 1; check inso"
    model = desc_lang.compile(text)
    outcomes = model.check(certify=True)
    assert outcomes[0].is_certified and not model.check()[0].is_certified
    proofs = desc_lang.proof_file(outcomes)
    model.verify(proofs)
    with pytest.raises(desc_lang.ProofError, match="`check inso` is not proved"):
        desc_lang.compile(text.replace("1, 2", "1")).verify(proofs)
    with pytest.raises(desc_lang.ReadError):
        model.verify("no proof")


def test_observing(office):
    knowledge = office.observe(["door", "badge"])
    assert sorted(knowledge.estimates[1].current) == [["cellar"], ["store"], ["vault"]]
    assert knowledge.estimates[1].hindsight == [["vault"]]
    assert [it.is_revealed_in_hindsight for it in knowledge.estimates] == [False, True, False]
    assert office.observe("badge").impossible_at == 0


def test_transforming_converting_drawing_and_formatting(office):
    for check, verdict in enumerate(["opaque", "leak"]):
        (outcome,) = desc_lang.compile(office.transform("kso", k=2, check=check).text).check()
        assert (outcome.check, outcome.verdict) == ("kso 2", verdict)
    fsm = office.convert("fsm")
    assert fsm.notes == ["the format cannot hold the model's secrets, checks"]
    again = desc_lang.compile(fsm.text, "secret vault; check inso", path="office.fsm")
    assert again.check()[0].witness.observation == ["door", "badge"]
    drawings = [
        office.draw(),
        office.draw(leak=True),
        office.draw("observer"),
        office.draw("projected"),
    ]
    assert len({it.text for it in drawings}) == 4
    assert office.draw(nodes=2).notes and not office.draw().notes
    assert desc_lang.format("events a ,b") == "events a, b\n"
    assert desc_lang.format("events ,") is None


def test_a_doubtful_verdict_warns_at_the_callers_line():
    with pytest.warns(ModelWarning) as caught:
        model = desc_lang.compile("events a, b; initial 0; 0 -a-> 0; 1 -a-> 0; secret 1; check cso")
        (outcome,) = model.check()
    diagnostics = model.warnings + outcome.warnings
    assert {"unused-event", "vacuous-check"} <= {it.code for it in diagnostics}
    assert [str(it.message) for it in caught] == list(map(str, diagnostics))
    assert {it.filename for it in caught} == {__file__}
