import desc_lang
import pytest
from desc_lang import Builder, Event


def visit():
    builder = Builder()
    moves = [("home", "go", "clinic"), ["home", "shop", "market"]]
    builder.automaton("User", transitions=moves, initial="home", secret="clinic")
    builder.automaton("Gate", transitions=iter([(0, "go", 1)]), initial=0, marked=range(2))
    return builder.statements("check cso")


def test_a_product_is_built_and_the_builder_goes_on():
    builder = visit()
    assert builder.build().check()[0].witness.states == [["home", "0"], ["clinic", "1"]]
    model = builder.unobservable("go").uncontrollable(["shop"]).build()
    assert model.events == [Event("go", None, True), Event("shop", "shop", False)]
    assert model.check()[0].verdict == "opaque"


def test_automata_come_back_as_the_builder_takes_them():
    automata, builder = visit().build().automata(), Builder()
    for automaton in automata:
        builder.automaton(**vars(automaton))
    assert builder.build().automata() == automata
    assert (automata[0].secret, automata[1].transitions) == (["clinic"], [("0", "go", "1")])


def test_the_product_keeps_a_secret_that_no_part_has():
    product = visit().statements("secret User.market and Gate.0").build().product()
    assert product.states == ["home|0", "clinic|1", "market|0"]
    assert product.secret == ["clinic|1", "market|0"]


@pytest.mark.parametrize("name", ['a"; secret none', "two\nlines", "all", "1..3", "\\", "é", ""])
def test_any_string_is_a_name(name):
    builder = Builder().automaton(transitions=[("s", name, name)], initial="s", secret=name)
    witness = builder.uncontrollable(name).statements("check cso").build().check()[0].witness
    assert (witness.observation, witness.states[-1]) == ([name], [name])


def test_a_misspelt_secret_is_an_error():
    builder = Builder().automaton(
        transitions=[("hall", "a", "vault")], initial="hall", secret="valut"
    )
    with pytest.raises(desc_lang.ModelError, match="valut"):
        builder.build()
