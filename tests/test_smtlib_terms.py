"""SMT-LIB's tokens, terms, sorts and definitions."""

import pytest

from smtlib_support import XY, error, responses
from symidl import InputError
from symidl.smtlib import builder

DEPTH = 100_000


def value(term, preamble=""):
    """A term's value where x is 3, y is -2, p is true and q is false."""
    fixed = "(assert (and (= x 3) (= y (- 2)) p (not q)))"
    answer, result = responses(f"{XY}{preamble}{fixed}(check-sat)(eval {term})")
    assert answer == "sat"
    return result


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("(- x)", "(- 3)"),
        ("(- 10 x y 1)", "8"),
        ("(+ x -1 007)", "9"),
        ("(* 2 x (- 3))", "(- 18)"),
        ("(abs y)", "2"),
        ("(div 7 2)", "3"),
        ("(div (- 7) 2)", "(- 4)"),
        ("(div (- 7) (- 2))", "4"),
        ("(div 7 (- 2))", "(- 3)"),
        ("(div 100 5 2)", "10"),
        ("(mod (- 7) (- 2))", "1"),
        ("(mod (+ 3 4) (abs (- 4)))", "3"),
        ("(< y 0 x 4)", "true"),
        ("(< y x x)", "false"),
        ("(>= x 3 3 y)", "true"),
        ("(= x 3 y)", "false"),
        ("(= q false (not p))", "true"),
        ("(distinct x y 3)", "false"),
        ("(distinct p q)", "true"),
        ("(distinct p q (not q))", "false"),
        ("(=> q p q)", "true"),
        ("(=> p p q)", "false"),
        ("(xor p p p)", "true"),
        ("(and)", "true"),
        ("(or)", "false"),
        ("(ite q x (ite p y 0))", "(- 2)"),
        ("(as x Int)", "3"),
        ("((_ at-most 1) p q p)", "false"),
        ("((_ at-least 2) p q p)", "true"),
        ("(! x :weight 3 :pattern ((a b) c) :flag)", "3"),
        ("(let ((x y) (y x)) (- x y))", "(- 5)"),
        ("(let ((x 1)) (+ (let ((x (+ x 10))) x) x))", "12"),
        ("(+ (let ((x 1)) x) x)", "4"),
        ("(let ((x p)) (ite x 1 0))", "1"),
        ("(let ((|x| 1) (|1| 5)) (+ x |1| 1))", "7"),
    ],
)
def test_value_of_term(term, expected):
    assert value(term) == expected


def test_a_function_sees_its_parameters_and_not_the_callers_lets():
    definitions = "(define-fun f ((y Int) (b Bool)) Int (ite b (- y x) y))(define-const k Int 5)"
    assert value("(let ((x 100)) (f (f x p) (not q)))", definitions) == "94"
    assert value("(f k q)", definitions) == "5"


def test_a_script_may_define_abs_without_changing_earlier_definitions():
    definitions = "(define-fun f ((a Int)) Int (abs a))(define-fun abs ((a Int)) Int (+ (f a) 1))"
    assert value("(+ (* 10 (f y)) (abs y))", definitions) == "23"


def test_sorts_may_be_defined():
    sorts = "(define-sort T () Int)(define-sort Second (A B) B)"
    assert value("(f 1)", sorts + "(define-fun f ((a (Second Real T))) T (+ a x))") == "4"


def test_quoted_symbols_and_strings():
    script = """(set-info :source |a ( ; "
        b|)(declare-const |a b| Int)(declare-const |;| Int)(declare-const |plain| Bool)
        (declare-const || Int)(declare-const |é| Int) ; a comment with | and "
        (assert (and plain (< 0 |a b| |;| || é 5)))(check-sat)(get-model)
        (echo "a ""quoted"" ) ; | word")"""
    assert responses(script) == [
        "sat",
        "(",
        "  (define-fun |a b| () Int 1)",
        "  (define-fun |;| () Int 2)",
        "  (define-fun plain () Bool true)",
        "  (define-fun || () Int 3)",
        "  (define-fun |é| () Int 4)",
        ")",
        '"a ""quoted"" ) ; | word"',
    ]


def test_input_may_be_cut_anywhere():
    script = (
        XY + '(echo "a""""b")(assert (= |x| 123)) ; c)\n(assert |y z|)(echo "")(get-info :name)'
    )
    expected = ['"a""""b"', error(3, 9, "|y z| is not declared"), '""', '(:name "symidl")']
    assert responses(list(script)) == expected
    for cut in range(len(XY), len(script)):
        assert responses([script[:cut], script[cut:]]) == expected


def test_long_integers():
    big = "9" * 10_000
    script = f"{XY}(assert (= (- x y) {big}))(assert (= y 1))(check-sat)(get-value (x (- x)))"
    power = "1" + "0" * 10_000
    assert responses(script) == ["sat", f"((x {power}) ((- x) (- {power})))"]


@pytest.mark.parametrize(
    "command", ["(assert (= x {}))", "(assert (= x -{}))", "(assert-soft p :weight {})"]
)
def test_a_numeral_past_the_limit_is_refused(command):
    refusal, answer = responses(XY + command.format("7" * 100_001) + "(check-sat)")
    assert refusal.endswith('this number has more digits than the limit of 100,000")')
    assert answer == "unknown"


@pytest.mark.parametrize("exponent", [-3, -2, 0, 1, 5, 70])
def test_powers(exponent):
    for base in (-2, -1, 0, 1, 3):
        power = base ** abs(exponent) if exponent >= 0 or abs(base) == 1 else 0
        powers = f"(= {power} (** x {exponent}) (** {base} {exponent}))"
        script = f"{XY}(assert (= x {base}))(check-sat {powers})(check-sat (not {powers}))"
        assert responses(script) == ["sat", "unsat"]


@pytest.mark.parametrize(
    ("power", "message"),
    [
        ("(** 2 x)", "an exponent must be a constant"),
        ("(** 10 (** 10 100))", "a product passes the limit of 1,000,000 digits"),
        ("(** x 100001)", "this power's degree passes the limit of 100,000"),
    ],
)
def test_powers_that_are_refused(power, message):
    script = f"{XY}(assert (= y {power}))(check-sat)"
    assert responses(script) == [error(2, 14, f"{power}: {message}"), "unknown"]


def test_a_logic_without_integers_leaves_their_names_free():
    script = """(set-logic QF_UF)(push)(declare-sort Int 0)(declare-fun * (Int Int) Int)
        (declare-fun < (Int) Bool)(declare-const a Int)(declare-const b Int)
        (assert (xor (< (* a b)) (< (* b a))))(check-sat)(check-sat (= a b))
        (pop)(declare-const a Int)(assert (< 0 (* 2 a) 2))(check-sat)"""
    assert responses(script) == ["sat", "unsat", "unsat"]


def test_only_a_closed_term_may_be_named_in_an_axiom():
    start = XY + "(declare-fun f (Int) Int)(assert (forall ((i Int)) (> (f i) {})))"
    script = start.format("(! (+ x 2) :named n)") + "(check-sat)(check-sat (= (f 0) n))"
    assert responses(script) == ["sat", "unsat"]
    (refusal,) = responses(start.format("(let ((j i) (i 0)) (! (+ j 2) :named n))"))
    assert "a term with a quantified variable cannot be named" in refusal


@pytest.mark.parametrize(
    ("opening", "closing"), [("(not ", ")"), ("(let ((p p)) ", ")"), ("(let ((b ", ")) b)")]
)
def test_deep_nesting(opening, closing):
    term = opening * DEPTH + "p" + closing * DEPTH
    assert responses(f"{XY}(assert {term})(check-sat)(get-value (p))") == ["sat", "((p true))"]


def test_a_long_chain_of_definitions_that_each_call_the_last_twice():
    chain = "".join(
        f"(define-fun f{n + 1} ((a Int)) Bool (and (f{n} (+ a 1)) (f{n} (+ a 1))))"
        for n in range(3000)
    )
    script = f"{XY}(define-fun f0 ((a Int)) Bool (= a 0)){chain}(assert (f3000 x))"
    assert responses(script + "(check-sat)(get-value (x))") == ["sat", "((x (- 3000)))"]


def test_definitions_that_really_are_exponential_are_refused(monkeypatch):
    monkeypatch.setattr(builder, "limit", {"expansion": 1000, "terms": 10**6}.get)
    chain = "".join(
        f"(define-fun f{n + 1} ((a Int)) Bool (or (f{n} (* 2 a)) (f{n} (+ (* 2 a) 1))))"
        for n in range(60)
    )
    script = f"{XY}(define-fun f0 ((a Int)) Bool (= a 0)){chain}\n(assert (f60 x))(check-sat)"
    message = "(f60 x): defined functions expand past the limit of 1,000 terms a command"
    assert responses(script) == [error(3, 9, message), "unknown"]


def test_too_many_terms_end_the_run(monkeypatch):
    monkeypatch.setattr(builder, "limit", {"terms": 2}.get)
    with pytest.raises(InputError, match="more than the limit of 2 distinct terms"):
        responses(f"{XY}(assert (or (< x y) (< x y) (not p)))")


@pytest.mark.parametrize(
    ("base", "message"),
    [
        ("10", "a product passes the limit of 1,000,000 digits"),
        ("(- 10 y (- y))", "this product may pass the limit of 1,000,000 digits"),
    ],
)
def test_repeated_squaring_is_refused(base, message):
    term = f"(let ((a {base})) " + "(let ((a (* a a))) " * 99 + "(< x a)" + ")" * 100
    refusal, answer = responses(f"{XY}(assert {term})(check-sat)")
    assert f"(* a a): {message}" in refusal
    assert answer == "unknown"


def test_foreign_declarations_are_harmless_until_used():
    script = """(declare-sort U 1)(declare-fun f (Int (U Int)) Int)(declare-const r Real)
        (declare-const a (Array Int (_ BitVec 8)))(define-fun g ((s Real)) Real (/ s 2.0))
        (define-fun h () Bool (exists ((i Int)) (> i 0)))(check-sat)
(assert (> r 0))
(assert h)(check-sat)"""
    supported = "only Int, Bool and declared sorts without parameters"
    cure = "declare a constant for the witness"
    assert responses(script) == [
        "sat",
        error(4, 12, f"r: the sort Real is not supported, {supported}"),
        error(5, 9, f"h: in the definition of h: exists is not supported: {cure}"),
        "unknown",
    ]


@pytest.mark.parametrize(
    ("command", "column", "message"),
    [
        ("(assert (> z 0))", 12, "z is not declared"),
        ("(assert (f x))", 9, "f is not declared"),
        ("(assert (p x))", 9, "p is not a function"),
        ("(assert and)", 9, "and is a function, and needs arguments"),
        ("(assert x)", 9, "expected a term of sort Bool, found one of sort Int"),
        ("(assert (and p x))", 9, "argument 2 of and must be Bool, not Int"),
        ("(assert (= p x))", 9, "argument 2 of = must be Bool, not Int"),
        ("(assert (ite p q 1))", 9, "argument 3 of ite must be Bool, not Int"),
        ("(assert (not p q))", 9, "not takes 1 argument, not 2"),
        ("(assert (< x))", 9, "< takes at least 2 arguments, not 1"),
        ("(assert)", 8, "expected a term, found ')'"),
        ("(assert p q)", 11, "expected ')', found 'q'"),
        ("(assert (let ((a p) (a q)) a))", 22, "this let binds a twice"),
        ("(assert (let ((a p) (b a)) b))", 24, "a is not declared"),
        ("(assert (or (let ((a p)) a) a))", 29, "a is not declared"),
        ("(assert (< x 1.5))", 14, "1.5: only integers and Booleans are supported"),
        ('(assert (= x "a"))', 14, '""a"": only integers and Booleans are supported'),
        ("(assert ((_ divisible 0) x))", 23, "expected a positive numeral, found '0'"),
        ("(assert ((_ divisible 2) p))", 9, "argument 1 of divisible must be Int, not Bool"),
        ("(assert-soft x)", 14, "expected a term of sort Bool, found one of sort Int"),
        ("(assert-soft p :weight x)", 24, "expected a weight such as 2, -2 or 0.5, found 'x'"),
        ("(assert-soft p :cost 1)", 16, "assert-soft takes only :weight and :id"),
        ("(assert (! p :named q))", 21, "q is already declared"),
        ("(assert (> x 0)", 1, "this '(' is never closed"),
        ("(assert |p)", 9, "this quoted symbol is never closed"),
        ('(echo "a"")', 7, "this string is never closed"),
        ("(declare-const x Bool)", 16, "x is already declared"),
        ("(declare-const true Bool)", 16, "true is built in"),
        ("(declare-const z int)", 18, "unknown sort int; there are Int and Bool"),
        ("(define-fun f ((a Int)) Int (f a))", 29, "f is not declared"),
        ("(define-fun f ((a Int)) Bool (not a))", 30, "argument 1 of not must be Bool, not Int"),
        ("(asert p)", 2, "unknown command 'asert'"),
        ("assert p\n", 1, "expected '(' to start a command, found 'assert'"),
        ("(assert \x00)", 9, "expected a term, found '\\x00'"),
    ],
)  # fmt: skip
def test_errors_give_line_and_column(command, column, message):
    assert responses(XY + command) == [error(2, column, message)]


def test_places_are_right_far_into_a_file():
    script = XY + "; ( a comment\n(assert p)\n" * 10_000 + " " * 70_000 + "(assert z)"
    assert responses(script) == [error(20_002, 70_009, "z is not declared")]
