; A morning in a bakery with one mixer and one oven. Times are minutes after opening.
;
;     symidl solve examples/bakery.smt2

(set-option :produce-unsat-cores true)
(set-logic QF_IDL)

(declare-const mix-bread Int)
(declare-const bake-bread Int)
(declare-const mix-buns Int)
(declare-const bake-buns Int)
(declare-const done Int)

; Two tasks, each given by its start and its length, cannot share a machine.
(define-fun apart ((a Int) (a-length Int) (b Int) (b-length Int)) Bool
  (or (<= (+ a a-length) b) (<= (+ b b-length) a)))

(assert (and (>= mix-bread 0) (>= mix-buns 0)))
(assert (! (>= (- bake-bread mix-bread) 60) :named bread-rises))
(assert (! (>= (- bake-buns mix-buns) 45) :named buns-rise))
(assert (! (apart mix-bread 20 mix-buns 15) :named one-mixer))
(assert (! (apart bake-bread 40 bake-buns 20) :named one-oven))
(assert (and (<= (+ bake-bread 40) done) (<= (+ bake-buns 20) done)))

(echo "Can both be ready within 95 minutes, and if not, why?")
(push 1)
(assert (! (<= done 95) :named deadline))
(check-sat)
(get-unsat-core)
(pop 1)

(echo "What is the quickest plan?")
(minimize done)
(check-sat)
(get-objectives)
(get-value (mix-bread bake-bread mix-buns bake-buns))
