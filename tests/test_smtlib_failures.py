"""A command that fails changes no meaning, and one that is legal does not fail."""

import pytest

from smtlib_support import LOCATED_ERROR, XY, responses

REFUSED = "(assert (! (< (* x x) 0) :named a))"


def outline(script):
    """The responses but `success`, which must be the same whether or not assertions are batched.

    The strategy is one of the paper's, which refuse products.
    """
    outlines = [
        [
            "error" if LOCATED_ERROR.fullmatch(line) else line
            for line in responses(prefix + XY + script, "learn")
            if line != "success"
        ]
        for prefix in ("", "(set-option :print-success true)")
    ]
    assert outlines[0] == outlines[1]
    return outlines[0]


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("(assert p)(get-assertions)", ["(p)"]),
        ("(assert (! (< x 0) :named a))(check-sat)", ["unknown"]),
        ("(declare-const |a| Int)(assert (< a a))(check-sat)", ["unsat"]),
        ("(assert a)(get-assertions)", ["error", "()"]),
        ("(push)(declare-const a Int)(pop)(declare-const a Bool)(check-sat)", ["unknown"]),
        ("(assert (! false :named b))(check-sat)(get-unsat-core)", ["unsat", "(b)"]),
    ],
)
def test_a_refused_assertion_leaves_nothing(rest, expected):
    cores = "(set-option :produce-unsat-cores true)"
    assert outline(cores + REFUSED + rest) == ["error", *expected]


def test_the_neighbours_of_a_refused_assertion_keep_their_names():
    script = f"(assert (! p :named b))(push){REFUSED}(declare-const a Int)(pop)"
    assert outline(script + "(check-sat)(get-assignment)") == ["error", "sat", "((b true))"]


def test_a_refused_assumption_names_nothing():
    script = "(check-sat-assuming ((! (< (* x x) 0) :named a)))(declare-const a Int)(check-sat)"
    assert "declared" not in "".join(responses(XY + script, "learn"))


@pytest.mark.parametrize(
    ("failure", "answer"),
    [
        ("(get-value (x))", "sat"),
        ("(define-fun f () Bool x)", "sat"),
        ("(define-fun x () Int (+ x 1))", "sat"),
        ("(assert (x 1))", "unknown"),
        ("(assert (< x z))", "unknown"),
        ("(assert (< (* x x) 0))", "unknown"),
    ],
)
def test_a_failure_renews_no_constant(failure, answer):
    script = f"(reset-assertions){failure}(declare-const x Bool)(assert x)(check-sat)"
    assert outline(script) == ["error", answer]


# Under the meaning that the name has before the failure, each formula is false.
@pytest.mark.parametrize(
    ("failure", "formula"),
    [
        ("(define-fun-rec iff ((a Bool) (b Bool)) Bool true)", "(iff p (not p))"),
        ("(define-funs-rec ((f () Int) (abs ((a Int)) Int)) (0 a))", "(< (abs x) 0)"),
        ("(define-fun abs ((a Int)) Int (- undeclared))", "(< (abs x) 0)"),
        ("(defin-fun abs ((a Int)) Int a)", "(< (abs x) 0)"),
        ("(declare-fun |mod| (int int) Int)", "(< (mod x 2) 0)"),
        ("(set-info :a b (declare-fun abs (Int) Int))", "(< (abs x) 0)"),
        ("(define-fun xor ((a Bool) (b Bool)) Bool true)", "(xor p p)"),
        ("(define-const k Int 1)(define-const k Int 2)", "(= k 2)"),
        ("(declare-datatype Box ((box (abs Int))))", "(< (abs x) 0)"),
        ("(define-const a Bool false)(get-value ((! true :named a)))", "a"),
        ("(define-const x Int 0)(reset-assertions)", "(< x x)"),
        ("(reset-assertions)(define-const x Int nothing)", "(< x x)"),
        ("(reset-assertions)(declare-datatypes () ((Colour x y)))", "(< x x)"),
        (f"(reset-assertions){REFUSED.replace(':named a', ':named p')}", "(xor p p)"),
    ],
)
def test_nothing_stands_in_for_a_name_whose_command_failed(failure, formula):
    first, *rest = outline(f"{failure}(assert {formula})(check-sat)")
    assert first in ("error", "unsupported") and rest == ["error", "unknown"]


def test_a_name_in_an_unsupported_definition_renews_no_constant():
    script = "(reset-assertions)(define-const g Bool (! (< 0.5 1) :named p))(assert (not p))"
    assert outline(script + "(check-sat)") == ["error", "unknown"]


@pytest.mark.parametrize(
    "failure",
    ["(declare-sort T 0)", "(define-sort T () Int)", "(declare-datatypes ((T 0)) (((t))))"],
)
def test_nothing_stands_in_for_a_sort_whose_command_failed(failure):
    constants = "".join(f"(declare-const {name} T)" for name in "abc")
    script = f"(define-sort T () Bool){failure}{constants}(assert (distinct a b c))(check-sat)"
    assert outline(script)[-2:] == ["error", "unknown"]


def test_a_name_is_withheld_only_until_its_level_is_popped():
    script = "(push)(declare-const x Bool)(declare-fun abs Int)(pop)(assert (< (abs x) 0))"
    assert outline(script + "(check-sat)") == ["error", "error", "unsat"]


def test_a_repeated_declaration_keeps_its_meaning():
    twice = 2 * "(declare-sort U 0)(declare-fun f (Int) U)(declare-fun z () Int)"
    script = twice + "(declare-const u U)(assert (distinct (f z) u))(check-sat)"
    *errors, answer = responses(script)
    assert (len(errors), answer) == (3, "sat")


def test_a_repeated_definition_keeps_its_meaning():
    one, use = "(define-fun k ((a Int)) Int (+ a 1))", "(assert (= (k 1) 2))(check-sat)"
    assert outline(one + one + use) == ["error", "sat"]
    assert outline(one + one.replace("1", "2") + use) == ["error", "error", "unknown"]
    other = "(declare-fun k (Int) Int)"
    assert outline(f"(push){one}(pop){other}{one}{use}") == ["error", "error", "unknown"]


def test_a_retired_function_hides_the_built_in():
    script = "(declare-fun abs (Int) Int)(reset-assertions)(assert (< (abs 1) 0))(check-sat)"
    assert responses(script) == ["sat"]


def test_a_retired_constant_hides_no_function():
    start = "(declare-const abs Int)(reset-assertions)"
    assert outline(start + "(assert (= (abs y) 1))(check-sat)") == ["sat"]
    assert outline(start + "(assert (= abs 1))(check-sat)") == ["sat"]


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("((as f Int) 2)", "3"),
        ("((as + Int) 2 5)", "7"),
        ("((as ite Int) false 1 2)", "2"),
        ("((as (_ at-most 1) Bool) true true)", "false"),
        ("((as f Bool) 2)", "error"),
        ("((as ite Bool) true 1 2)", "error"),
        ("((as x Int) 2)", "error"),
    ],
)
def test_qualified_functions(term, expected):
    script = f"(define-fun f ((a Int)) Int (+ a 1))(check-sat)(eval {term})"
    assert outline(script) == ["sat", expected]


def test_a_sort_parameter_is_unsupported_and_loses_nothing():
    assert outline("(declare-sort-parameter A)(assert p)(check-sat)") == ["unsupported", "sat"]


@pytest.mark.parametrize(
    "definition",
    [
        "() Int (+ 1.5 1) junk",
        "() Int (+ 1.5 undeclared)",
        "() Real",
        "((r Real)) Real (undeclared r)",
        "() Bool (forall ((i Int)) nonsense)",
        "() Bool (forall ((i Nonsense)) true)",
        "() Bool (forall (i Int) true)",
        "() Bool (and (forall ((i Int)) true) (> i 0))",
        "() Real (let ((a 1.5) (b a)) b)",
    ],
)
def test_a_bad_definition_is_an_error_though_it_is_unsupported(definition):
    script = f"(define-fun g {definition})(declare-const g Bool)(assert g)(check-sat)"
    assert outline(script) == ["error", "sat"]


def test_a_definition_that_swallows_an_assertion_is_not_sat():
    assert outline("(define-fun g () Real 1.5 (assert false))(check-sat)") == ["error", "unknown"]


@pytest.mark.parametrize(
    "definition",
    [
        "((b (_ BitVec 8))) (_ BitVec 4) ((_ extract 3 0) (bvadd b #x01 (_ bv1 8)))",
        "() (Array Int Int) (store ((as const (Array Int Int)) 0) x -1)",
        "() Bool (= ((as const (Array Int Int)) 0) ((as const (Array Int Int)) 1))",
        '((s String)) Bool (str.in_re (str.++ s "a") re.all)',
        "() Bool (forall ((i Int)) (! (let ((j i)) (> j x)) :pattern ((+ i 1))))",
        "() Real " + "(- " * 5000 + "1.5" + ")" * 5000,
    ],
    ids=lambda definition: definition[:30],
)
def test_a_good_definition_in_another_theory_is_no_error(definition):
    assert outline(f"(define-fun g {definition})(check-sat)") == ["sat"]
