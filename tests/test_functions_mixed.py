"""Axioms in models, and beside copies and checkers."""

import copy
import pickle

import pytest

from smtlib_support import responses
from symidl import (
    Bools,
    ForAll,
    Function,
    Implies,
    InputError,
    Int,
    Or,
    Solver,
    sat,
)

FLAGS = Bools("p q")
f = Function("f", int, int)


def test_a_copied_model_keeps_its_rules():
    i, solver = Int("i"), Solver()
    solver.add(ForAll(i, f(i) >= i + 2), f(0) == 7)
    assert solver.check() == sat
    model = solver.model()
    value = model[f](100)
    for twin in (copy.deepcopy(model), pickle.loads(pickle.dumps(model))):
        assert twin[f(100)] == value >= 102


def test_a_model_calls_an_axiom_true_only_if_the_problem_requires_it():
    i, (p, q), solver = Int("i"), FLAGS, Solver()
    tracked, either, chosen, spare = (ForAll(i, f(i) >= -n) for n in range(4))
    excused = Or(q, spare)
    solver.assert_and_track(tracked, "label")
    solver.add(Or(p, either) & Implies(q, chosen), excused, f(0) == 0)
    assert solver.check(~p, q) == sat
    model = solver.model()
    assert model[tracked & either & chosen] and model[excused]
    assert model[ForAll(i, f(i) > 0)] is False
    with pytest.raises(InputError, match="cannot tell"):
        model[ForAll(i, i + f(i) < 5)]


@pytest.mark.parametrize("query", ["(get-value ({}))", "(eval {})"])
def test_smtlib_gives_no_value_to_an_axiom_that_is_not_required(query):
    script = "(declare-fun f (Int) Int)(assert (! (forall ((i Int)) (= (f i) 0)) :named zero))"
    asked = query.format("(forall ((i Int)) (< (+ i (f i)) 5))")
    status, error, assignment = responses(f"{script}(check-sat){asked}(get-assignment)")
    assert (status, assignment) == ("sat", "((zero true))") and "cannot tell" in error


def test_a_checker_may_give_an_axiom_beside_a_broken_lemma():
    i, solver = Int("i"), Solver()
    solver.add(f(0) >= 0)
    lemmas = [ForAll(i, f(i) >= -9), f(0) == 5]
    solver.add_checker(lambda model: None if model[f(0)] == 5 else lemmas)
    assert solver.check() == sat and solver.model()[lemmas[0]]
