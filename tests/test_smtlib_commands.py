"""SMT-LIB's commands: scopes, cores, options, refusals, bounds that come late, and objectives."""

import pytest

from smtlib_support import LOCATED_ERROR, XY, error, responses, z3_responses
from symidl import Solver
from symidl.smtlib.interpreter import Interpreter

CORES = "(set-option :produce-unsat-cores true)"
PAPER = "learn"  # a strategy that refuses products, and sums without bounds
BOUNDS = "(assert (<= 0 x 9))(assert (<= 0 y 9))"
SUM = "(assert (= (+ (* 3 x) (* 5 y)) 7))"  # no solution within BOUNDS


def run(commands, **options):
    """The responses, with "error" for each located error."""
    lines = responses(XY + commands, **options)
    return ["error" if LOCATED_ERROR.fullmatch(line) else line for line in lines]


@pytest.mark.parametrize("logic", ["QF_IDL", "QF_LIA", "QF_UFLIA", "ALL", "QF_BV"])
def test_the_logic_is_only_a_label(logic):
    assert responses(f"(set-logic {logic}){XY}(assert (< x y x))(check-sat)") == ["unsat"]


def test_pop_takes_back_assertions_and_declarations():
    script = """(push 2)(declare-const z Int)(assert (< z z))(check-sat)(pop 1)(check-sat)
        (declare-const z Bool)(assert (! (and z p) :named n))(push)(push 0)(assert (not p))
        (get-info :assertion-stack-levels)(pop 3)(check-sat)(pop 2)(check-sat-assuming ((not p)))
        (get-value (n))"""
    assert run(script) == [
        *["unsat", "sat", "(:assertion-stack-levels 2)"],
        *["error", "unsat", "sat", "error"],
    ]


def test_a_huge_push_is_cheap():
    assert run("(push 1000000000000)(assert false)(pop 999999999999)(check-sat)") == ["sat"]


def test_global_declarations_outlive_pop_and_reset_assertions():
    script = """(set-option :global-declarations true)(push)(define-const a Bool false)(pop)
        (assert a)(check-sat)(reset-assertions)(check-sat)(check-sat-assuming (a))"""
    assert run(script) == ["unsat", "sat", "unsat"]


def test_after_reset_assertions_a_constant_may_be_declared_again_or_just_used():
    script = """(assert false)(push)(reset-assertions)(declare-const x Bool)(assert (and x (= y 1)))
        (check-sat)(get-model)(pop)"""
    model = ["(", "  (define-fun x () Bool true)", "  (define-fun y () Int 1)", ")"]
    assert run(script) == ["sat", *model, "error"]


def test_reset_forgets_everything():
    script = CORES + "(assert false)(reset)(check-sat)(get-option :produce-unsat-cores)(assert p)"
    assert run(script) == ["sat", "false", "error"]


def test_exit_ends_the_script():
    assert run("(check-sat)(exit)(check-sat) )(") == ["sat"]


def test_values_assignments_and_assertions():
    script = """(assert (! (= x (- 1)) :named a))(assert (or (! (not a) :named b)   (= y |x|)))
        (check-sat)(get-value (x (+ x  y) a))(get-assignment)(get-assertions)"""
    assert run(script) == [
        "sat",
        "((x (- 1)) ((+ x y) (- 2)) (a true))",
        "((a true) (b false))",
        "((! (= x (- 1)) :named a) (or (! (not a) :named b) (= y |x|)))",
    ]


def test_a_model_parses_back():
    _, _, *definitions, _ = run("(assert (and (< x y (- 5)) p))(check-sat)(get-model)")
    script = "".join(definitions) + "(assert (not (and (< x y (- 5)) p)))(check-sat)"
    assert responses(script) == ["unsat"]


def test_a_model_defines_every_declared_name_once_whatever_its_sort():
    pytest.importorskip("z3")
    sorts = "(declare-sort U 0)(declare-sort V 1)"
    script = f"""{sorts}(declare-const U!val!0 U)(declare-const U!val!1 U)(declare-const r Real)
        (declare-const b (_ BitVec 4))(declare-fun f (Real (V Int)) Bool)(declare-const s String)
        (declare-const a (Array Int Int))(assert (distinct U!val!0 U!val!1))(check-sat)"""
    answer, _, *definitions, _ = responses(script + "(get-model)")
    uses = '(= r 0.0) (= b #x0) (= s "") (= a a) (distinct U!val!0 U!val!1)'
    uses += "(forall ((v (V Int))) (not (f r v)))"
    again = f"{sorts}{''.join(definitions)}(assert (and {uses}))(check-sat)"
    assert [answer] == z3_responses(again) == ["sat"]


def test_a_map_may_be_declared_but_not_used():
    script = "(declare-const g (-> Int Int))(check-sat)(assert (= g g))(check-sat)"
    assert run(script) == ["sat", "error", "unknown"]


@pytest.mark.parametrize(
    "script",
    [
        "(get-model)",
        "(assert false)(check-sat)(get-model)",
        "(check-sat)(assert p)(get-value (p))",
        "(check-sat)(get-value ())",
        "(check-sat)(get-unsat-core)",
        "(check-sat)(get-info :reason-unknown)",
        "(assert (! false :named a))(check-sat)(get-unsat-core)",
    ],
)
def test_a_query_without_an_answer_is_an_error(script):
    assert run(script)[-1] == "error"


def test_cores_name_assertions_and_assumptions():
    script = f"""{CORES}(assert (! (< x y) :named a))(assert (! q :named spare))
        (assert (! (=> p (< y x)) :named |b c|))(check-sat)
        (check-sat-assuming (q p))(get-unsat-core)(get-unsat-assumptions)
        (check-sat-assuming ((not q)))(get-unsat-core)(get-unsat-assumptions)"""
    assert run(script) == [
        "sat",
        "unsat",
        "(a |b c| p)",
        "(p)",
        "unsat",
        "(spare (not q))",
        "((not q))",
    ]


def test_a_core_keeps_assertions_made_before_cores_were_on():
    script = f"(assert (! p :named a)){CORES}(assert (! (not p) :named b))"
    assert run(script + "(check-sat)(get-unsat-core)") == ["unsat", "(a b)"]


def test_without_names_a_core_lists_assumptions():
    assert run("(assert (not p))(check-sat q p)(get-unsat-core)") == ["unsat", "(p)"]


def test_print_success_answers_every_command_once():
    script = """(set-option :print-success true)(set-logic ALL)(set-info :a b)(set-option :no 1)
        (assert p)(assert (< (* x y) 0))(assert (< (+ x y) 0))(check-sat)(check-sat)(reset)(push)"""
    assert run(script, strategy=PAPER) == [
        *["success", "success", "success", "unsupported"],
        *["success", "error", "success", "error", "unknown", "success", "success"],
    ]


def test_options_and_information():
    script = """(set-option :no-such (a b))(get-option :no-such)(get-info :no-such)(get-proof)
        (set-option :produce-proofs true)(set-option :regular-output-channel "a.txt")
        (set-option :produce-models 3)(set-option :random-seed 7)(get-option :random-seed)
        (get-info :name)(get-info :error-behavior)(check-sat-using smt)
        (get-info :version)(get-info :all-statistics)"""
    *lines, version, statistics = run(script)
    assert lines[:8] == [*["unsupported"] * 6, "error", "7"]
    assert lines[8:] == ['(:name "symidl")', "(:error-behavior continued-execution)", "sat"]
    assert version.startswith('(:version "0.')
    assert ":conflicts 0" in statistics


def test_there_is_no_reproducible_resource_limit():
    option = "-option :reproducible-resource-limit"
    assert run(f"(set{option} 0)(set{option} 5)(get{option})") == ["unsupported", "0"]


def test_the_random_seed_is_the_solvers_whenever_it_is_set(capsys):
    seeds = []

    def new_solver(seed=None):
        seeds.append(seed)
        return Solver(seed=seed or 0)

    script = f"""(set-option :random-seed 7){CORES}{XY}(assert (! (< x y) :named a))
        (push 2)(assert (! (< y x) :named b))(check-sat)(set-option :random-seed {2**64 + 8})
        (get-unsat-core)(check-sat)(get-unsat-core)(pop)(check-sat)(pop)(check-sat (= x y))
        (reset-assertions)(reset)"""
    Interpreter(new_solver).run([script])
    expected = ["unsat", "(a b)", "unsat", "(a b)", "sat", "unsat"]
    assert (capsys.readouterr().out.splitlines(), seeds) == (expected, [None, 7, 8, 8, None])


def test_a_time_out_gives_unknown_with_its_reason():
    script = "(assert (or p q))(check-sat)(get-info :reason-unknown)"
    assert run(script, timeout=0) == ["unknown", "(:reason-unknown timeout)"]


@pytest.mark.parametrize(
    "lost",
    [
        "(assert (< (* x x) 0))",
        "(assert (< (+ x y) (- (- x) y) (+ x y)))",
        "(assert (and false z))",
        "(assert (exists ((i Int)) false))",
        "(assert false false)",
        "(asert false)",
        "assert false",
        "(set-info :a b (assert false))",
        "(define-fun-rec f ((a Int)) Int (+ (f a) 1))",
    ],
)
def test_a_lost_assertion_never_gives_sat(lost):
    script = f"""(push){lost}(check-sat)(get-info :reason-unknown)(get-model)
        (push)(check-sat)(assert (< x x))(check-sat)(pop)(check-sat-assuming (p))(pop)(check-sat)"""
    assert run(script, strategy=PAPER) == [
        *["error", "unknown", "(:reason-unknown incomplete)", "error"],
        *["unknown", "unsat", "unknown", "sat"],
    ]


def test_a_refusal_points_at_its_term_and_keeps_its_neighbours():
    script = '(assert p)\n(assert (or q (< (*  x y) 0)))(assert (not p))(echo "next")(check-sat)'
    refusal, *rest = responses(XY + script, PAPER)
    assert refusal.startswith('(error "line 3 column 18: (* x y): ')
    assert rest == ['"next"', "unsat"]


def test_a_refused_assumption_spoils_only_its_check():
    script = "(check-sat-assuming ((< (* x y) 0)))(check-sat)"
    assert run(script, strategy=PAPER) == ["error", "unknown", "sat"]


def test_a_failed_command_has_no_effect():
    script = "(declare-const z Int extra)(get-value ((! p :named n)))(declare-const z Bool)"
    assert run(script + "(declare-const n Int)(check-sat)") == ["error", "error", "sat"]


@pytest.mark.parametrize(
    "script",
    [
        BOUNDS + SUM,
        SUM + BOUNDS,
        SUM + "(get-option :verbosity)" + BOUNDS,
        SUM + "(push)" + BOUNDS,
        CORES + "(assert (! (and (<= 0 x 9) (<= 0 y 9)) :named a))" + SUM,
    ],
)
@pytest.mark.parametrize("strategy", ["cdcl", PAPER])
def test_bounds_may_come_at_any_time_before_the_check(script, strategy):
    lines = run(script + "(check-sat)", strategy=strategy)
    assert "error" not in lines
    assert lines[-1] == "unsat"


def test_a_constraint_waits_again_when_its_bounds_are_popped():
    wider = "(assert (<= (- 9) x 0))(assert (<= 0 y 3))"
    script = f"{SUM}(push){BOUNDS}(check-sat)(pop)(check-sat){wider}(check-sat)(get-value (x y))"
    assert run(script, strategy=PAPER) == ["unsat", "error", "unknown", "sat", "((x (- 1)) (y 2))"]


def test_a_core_keeps_the_bounds_that_a_general_constraint_needed():
    script = f"""{CORES}(assert (! (<= 0 x 9) :named a))(assert (! (<= 0 y 9) :named b))
        (assert (! p :named spare))(assert (! (> (+ x y) 18) :named c))
        (check-sat)(get-unsat-core)"""
    assert run(script) == run(script, strategy=PAPER) == ["unsat", "(a b c)"]


def test_a_constraint_without_bounds_names_the_variable():
    (refusal,) = responses(XY + "(assert (<= 0 x 9))\n(assert (< (+ x y) 5))", PAPER)
    assert refusal.startswith('(error "line 3 column 9: (< (+ x y) 5): ')
    assert " y " in refusal.split("): ")[1]


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("(minimize x)", [" (x 0)"]),
        ("(maximize (+ x (* 2 y)))", [" ((+ x (* 2 y)) 21)"]),
        ("(maximize x)(maximize y)", [" (x 9)", " (y 3)"]),
        ("(maximize y)(minimize (- x))", [" (y 9)", " ((- x) (- 3))"]),
        ("(set-option :opt.priority box)(maximize x)(maximize y)", [" (x 9)", " (y 9)"]),
        ("(maximize z)(maximize x)", [" (z oo)", " (x 9)"]),
        ("(minimize (- z x))", [" ((- z x) (* (- 1) oo))"]),
        ("(push)(minimize x)(check-sat)(pop)(maximize x)", [" (x 9)"]),
        ("", []),
    ],
)
def test_objectives(commands, expected):
    problem = f"(declare-const z Int){BOUNDS}(assert (<= (+ x y) 12))"
    lines = run(f"{problem}{commands}(check-sat)(get-objectives)")
    assert lines[-len(expected) - 3 :] == ["sat", "(objectives", *expected, ")"]


def test_the_model_is_optimal_and_the_optimum_is_not_left_behind():
    script = f"{BOUNDS}(maximize x)(check-sat)(get-value (x))(check-sat (< x 5))(get-value (x))"
    assert run(script) == ["sat", "((x 9))", "sat", "((x 4))"]


def test_objectives_that_have_no_optimum():
    unknown = ["(objectives", " (x (interval (* (- 1) oo) oo))", ")"]
    assert run("(minimize x)(assert false)(check-sat)(get-objectives)") == ["unsat", *unknown]
    assert run("(minimize x)(check-sat)(get-objectives)", timeout=0) == ["unknown", *unknown]
    refusal, answer = responses(XY + "(minimize (* x y))(check-sat)", PAPER)
    assert refusal.startswith(error(2, 11, "(* x y): ")[:-2])
    assert answer == "unknown"
