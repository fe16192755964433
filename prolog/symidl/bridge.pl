:- module(symidl_bridge,
          [ open_engine/2,              % +Name, +StackLimit
            close_engine/1,             % +Name
            exchange/3                  % +Name, +Message, -Reply
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, convlist/3, exclude/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(scheduling/scheduling, []).
:- use_module(solver/solver).
:- use_module(support/support).
:- autoload('paper/paper', [squares_clause/4]).
:- autoload('packing/packing', [pack/5, least_box/3]).

/** <module> The only module that knows about Python

janus undoes a query's bindings when it returns, so each Python solver has a
Prolog engine in which serve/1 keeps the solver's term alive between requests.

A message is a Python tuple, which arrives as -(Name, Argument, ...) and is read
as Name(Argument, ...): see answer/3. Formulas travel as flat lists of nodes,
and options as dicts. A reply is [Tag, Content]:

  | answer  | the request's result                                         |
  | event   | the arguments of a callback; requests follow, then `resume`  |
  | question | what the option `news` asks; a list follows, or `resume`    |
  | refused | [Node, Kind, Message]; the solver is as it was               |
  |         | The Kind `unknown` is for a minimal core, with the reason    |
  | invalid | the message for a bad option or argument                     |
  | undone  | a Python signal handler raised; the solver is as it was      |
  | memory  | the stacks overflowed                                        |
  | fault   | the message for any other exception                          |

After the last two the engine is gone, and Python replays the problem into a
new one. Replies hold lists and never pairs, because janus 1.5.3 does not free
the elements of a tuple that it has made.
*/

%!  open_engine(+Name, +StackLimit) is det.
%
%   Create an engine with the alias Name and at most StackLimit bytes of stack.

open_engine(Name, StackLimit) :-
    engine_create(_, start(StackLimit), _, [alias(Name)]).

%!  close_engine(+Name) is det.
%
%   Free the engine, if it exists.

close_engine(Name) :-
    (   is_engine(Name)
    ->  engine_destroy(Name)
    ;   true
    ).

%!  exchange(+Name, +Message, -Reply) is det.
%
%   Run the engine on Message until it replies.

exchange(Name, Message, Reply) :-
    (   catch(engine_post(Name, Message, Sent), Error, last_words(Error, Sent))
    ->  Reply = Sent
    ;   Reply = [fault, "the engine failed"]
    ).

last_words(error(resource_error(_), _), [memory, none]) :- !.
last_words(Error, [fault, Text]) :-
    format(string(Text), "~W", [Error, [quoted(true), max_depth(12)]]).

% Every 10 ms our engines let Python run its signal handlers. Python keeps the
% exception that one raises: see runtime/signals.py. Prolog skips many beats, so
% they are frequent, but a call to Python may have to wait for its lock.
%
% The hook runs inside whatever goal it interrupts. If it failed, so would that
% goal, and if it left a choice point, the goal would have an extra solution. Other
% code may give it clauses too, as janus's heartbeat() does, so it is wrapped: those
% clauses run once, and only outside our engines. The clause here defines the hook,
% without which Prolog would not call it. It comes last, as a beat may arrive while
% this file loads.

:- if(current_predicate(janus:py_call/2)).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- public beat/1.

beat(Others) :-
    (   nb_current(symidl_last_poll, Last)
    ->  poll_signals(Last)
    ;   ignore(Others)
    ).

poll_signals(Last) :-
    (   get_time(Now),
        Tick is truncate(Now*100),
        Tick =\= Last,
        nb_setval(symidl_last_poll, Tick),
        janus:py_call('symidl.runtime.signals':current:poll(), Verdict),
        Verdict == stop
    ->  throw(symidl_interrupt)
    ;   true
    ).

:- multifile prolog:heartbeat/0.
:- initialization(wrap_predicate(prolog:heartbeat, symidl, Others, symidl_bridge:beat(Others)),
                  now).

prolog:heartbeat :-
    fail.
:- endif.

% In SWI-Prolog 9.2.9 a new engine limits its integers to about 1,000 bytes.
% With factor(1) a full stack is collected before it grows, which lowers the peak.

start(StackLimit) :-
    set_prolog_flag(max_integer_size, infinite),
    set_prolog_flag(occurs_check, false),       % the host's would slow every binding
    set_prolog_flag(stack_limit, StackLimit),
    forall(member(Stack, [global, trail]), set_prolog_stack(Stack, factor(1))),
    nb_setval(symidl_last_poll, 0),
    set_prolog_flag(heartbeat, 4000),
    serve(_).

%   serve(?Solver)
%
%   Solver is unbound until the request `new`. The catch undoes a rejected
%   request, with its nodes. During an event, requests are served until `resume`.

serve(Solver) :-
    fetch(Message),
    (   Message == resume
    ->  true
    ;   reply_to(Message, Solver),
        serve(Solver)
    ).

reply_to(Message, Solver) :-
    tuple_term(Message, Request),
    (   catch(( answer(Request, Solver, Answer),
                Reply = [answer, Answer]
              ),
              Error,
              rejection(Request, Error, Reply))
    ->  engine_yield(Reply)
    ;   throw(failed(Request))
    ).

%   engine_fetch/1 fails, without an error, if the stacks cannot hold the message.

fetch(Message) :-
    (   engine_fetch(Posted)
    ->  Message = Posted
    ;   throw(error(resource_error(stack), _))
    ).

tuple_term(Tuple, Term) :-
    compound_name_arguments(Tuple, -, Parts),
    Term =.. Parts.

tuple_node(Tuple, Node) :-
    tuple_term(Tuple, Term),
    (   Term = function(Name, Given, Result)
    ->  maplist(python_sort, [Result|Given], [Range|Domain]),
        Node = function(Name, Domain, Range)
    ;   Node = Term
    ).

python_sort(Given, Sort) :-
    ( Given = [Name] -> Sort = sort(Name) ; Sort = Given ).

rejection(_, error(symidl_refused(Node, Kind, Message), _), [refused, [Node, Kind, Message]]) :- !.
rejection(_, error(symidl_unknown(Reason), _), [refused, [none, unknown, Reason]]) :- !.
rejection(_, symidl_interrupt, [undone, none]) :- !.
rejection(Request, error(domain_error(_, _), context(_, Text)), [invalid, Text]) :-
    \+ functor(Request, solver, _),
    string(Text),
    !.
rejection(Request, error(Formal, Context), [invalid, Text]) :-
    \+ functor(Request, solver, _),
    bad_argument(Formal),
    !,
    ignore(Context = context(_, Hint)),
    message_to_string(error(Formal, context(_, Hint)), Text).
rejection(_, Error, _) :-
    throw(Error).

bad_argument(type_error(_, _)).
bad_argument(domain_error(_, _)).

%   answer(+Request, ?Solver, -Answer)

answer(new(Dict), Solver, Warnings) :-
    checked_options(python, Dict, Options, Warnings),
    solver_new(Options, Solver).
answer(warnings(Call, Dict), _, Warnings) :-
    checked_options(Call, Dict, _, Warnings).
answer(solver(Tuples, Tuple), Solver, Answer) :-
    maplist(tuple_node, Tuples, Nodes),
    solver_nodes(Solver, Nodes),
    tuple_term(Tuple, Call),
    (   change(Call, Solver)
    ->  Answer = ok
    ;   question(Call, Solver, Answer)
    ).
answer(pack(Given, Width, Height, Dict), _, Answer) :-
    pieces(Given, Pieces),
    dict_options(Dict, Options),
    pack(Pieces, Width, Height, Options, Outcome),
    packing_answer(Outcome, Answer).
answer(least_box(Given, Dict), _, Answer) :-
    pieces(Given, Pieces),
    dict_options(Dict, Options),
    Events = [on_progress(symidl_bridge:box_tried), on_best(symidl_bridge:box_found)|Options],
    least_box(Pieces, Events, Outcome),
    packing_answer(Outcome, Answer).
answer(squares_model(N, Width, Height), _, Clauses) :-
    findall(Clause,
            ( squares_clause(N, Width, Height, Inequalities),
              maplist(inequality_list, Inequalities, Clause)
            ),
            Clauses).

inequality_list(X-Y =< C, [X, Y, C]).

checked_options(Call, Dict, Options, Warnings) :-
    dict_options(Dict, Options),
    option_warnings(Call, Options, Warnings),
    option_value(strategy, Options, Strategy),
    maplist(must_name_goal(Strategy), Options).

%   From Python, a goal is the name of a predicate that was loaded through janus.

must_name_goal(Strategy, Option) :-
    (   goal_option(Option, Strategy, Name/Arity),
        \+ current_predicate(user:Name/Arity)
    ->  functor(Option, Key, 1),
        format(string(Text), "from Python, the option ~w must name a Prolog predicate, and \c
                              there is no ~q", [Key, Name/Arity]),
        throw(error(domain_error(callable, Option), context(_, Text)))
    ;   true
    ).

goal_option(hook(Name), sym, Name/2).
goal_option(trace(Name), Strategy, Name/1) :-
    Strategy \== cdcl.

dict_options(Dict, Options) :-
    dict_pairs(Dict, _, Pairs),
    convlist(pair_option, Pairs, Given),
    exclude(==(trace(false)), Given, Options).

pair_option(news- @(true), news(symidl_bridge:ask)) :- !.
pair_option(Name-Given, Option) :-
    (   Given = @(Value)
    ->  Value \== none
    ;   Value = Given
    ),
    Option =.. [Name, Value].

pair_list(Key-Value, [Key, Value]).

event(Arguments) :-
    engine_yield([event, Arguments]),
    fetch(resume).

event(Solver, Arguments) :-
    engine_yield([event, Arguments]),
    serve(Solver).

:- public ask/2.

ask(Arguments, Reply) :-
    engine_yield([question, [news|Arguments]]),
    fetch(Message),
    Message = Reply.

%   status(+Result, -Status, -Reason)

status(unknown(Reason), unknown, Reason) :- !.
status(optimal(_), sat, @(none)) :- !.
status(infeasible, unsat, @(none)) :- !.
status(Status, Status, @(none)).


                 /*******************************
                 *            SOLVER            *
                 *******************************/

change(assert(Formulas), Solver) :-
    solver_assert(Solver, Formulas).
change(lemmas(Formulas), Solver) :-
    solver_assert(Solver, Formulas).
change(checker(_, Position), Solver) :-
    solver_checker(Solver, event(Solver, [candidate, Position])).
change(clauses(Variables, Numbered), Solver) :-
    compound_name_arguments(Table, variables, Variables),
    maplist(maplist(signed_node(Table)), Numbered, Clauses),
    solver_clauses(Solver, Clauses).
change(push(_), Solver) :-
    solver_push(Solver).
change(pop(Count), Solver) :-
    length(Scopes, Count),
    maplist(=(Solver), Scopes),
    maplist(solver_pop, Scopes).
change(close(Cursor), Solver) :-
    solver_close(Solver, Cursor).
change(priority([Formula], Weight), Solver) :-
    solver_hint(Solver, priority(Formula, Weight)).
change(phase([Formula], @(Value)), Solver) :-
    solver_hint(Solver, phase(Formula, Value)).
change(soft(Formulas, @(Wanted)), Solver) :-
    maplist(prefer(Solver, Wanted), Formulas).
change(order(Formulas), Solver) :-
    solver_hint(Solver, order(Formulas)).
change(swap_variables(Variables, Length, Dict), Solver) :-
    rows(Variables, Length, Rows),
    declare(Solver, variables(Rows), Dict).
change(swap_values(Variables, Values, Dict), Solver) :-
    declare(Solver, values(Variables, Values), Dict).
change(mirror(Variables, Sums, Dict), Solver) :-
    pairs_keys_values(Pairs, Variables, Sums),
    declare(Solver, mirror(Pairs), Dict).

declare(Solver, Symmetry, Dict) :-
    dict_options(Dict, Options),
    solver_symmetry(Solver, with(Symmetry, Options)).

%   A soft constraint is part of an objective. Until then it is a hint, so that one
%   which cannot be solved is refused at once.

prefer(Solver, Value, Formula) :-
    solver_hint(Solver, phase(Formula, Value)).

signed_node(Table, Literal, Signed) :-
    Position is abs(Literal),
    arg(Position, Table, Node),
    Signed is sign(Literal) * Node.

rows([], _, []) :- !.
rows(Items, Length, [Row|Rows]) :-
    length(Row, Length),
    append(Row, Rest, Items),
    rows(Rest, Length, Rows).

question(check(Assumptions, Dict), Solver, [Status, Reason]) :-
    dict_options(Dict, Options),
    solver_check(Solver, Assumptions, Options, Result),
    status(Result, Status, Reason).
question(enumerate(Variables), Solver, Cursor) :-
    solver_enumerate(Solver, Variables, Cursor).
question(next(Assumptions, Cursor, Dict), Solver, [Status, Reason]) :-
    dict_options(Dict, Options),
    solver_next(Solver, Cursor, [assumptions(Assumptions)|Options], Result),
    status(Result, Status, Reason).
question(values(Variables), Solver, Values) :-
    python_values(Solver, Variables, Values).
question(core(Dict), Solver, Formulas) :-
    dict_options(Dict, Options),
    solver_core(Solver, Options, Formulas).
question(statistics, Solver, Lists) :-
    solver_counters(Solver, Pairs),
    maplist(pair_list, Pairs, Lists).
question(optimise(Ids, Assumptions, Variables, Sense-Dict), Solver, [Status, Reason]) :-
    ( Ids = [Objective] -> true ; Objective = Ids ),
    dict_options(Dict, Options),
    solver_optimise(Solver, Sense, Objective,
                    [ assumptions(Assumptions),
                      on_improvement(symidl_bridge:improved(Solver, Variables)),
                      on_bound(symidl_bridge:bounded)
                    | Options
                    ],
                    Result),
    status(Result, Status, Reason).

:- public event/2, improved/4, bounded/1, box_tried/3, box_found/3.

improved(Solver, Variables, Value, Bound) :-
    python_values(Solver, Variables, Values),
    event(Solver, [Bound, Value, Values]).

bounded(Bound) :-
    event([Bound]).

python_values(Solver, Variables, Values) :-
    solver_values(Solver, Variables, Plain),
    maplist(python_value, Plain, Values).

python_row(Arguments-Result, Row) :-
    maplist(python_value, [Result|Arguments], Row).

python_value(Plain, Value) :-
    (   integer(Plain)
    ->  Value = Plain
    ;   Plain = table(Rows, Rule)
    ->  maplist(python_row, Rows, Lists),
        python_value(Rule, Tree),
        Value = [Lists, Tree]
    ;   Plain = op(Name, Parts)
    ->  maplist(python_value, Parts, Trees),
        Value = [Name|Trees]
    ;   Plain = var(Position)
    ->  Value = [var, Position]
    ;   Value = @(Plain)
    ).


                 /*******************************
                 *           PACKING            *
                 *******************************/

pieces(Given, Pieces) :-
    (   integer(Given)
    ->  Pieces = squares(Given)
    ;   Pieces = Given
    ).

box_tried(Width, Height, Result) :-
    status(Result, Status, _),
    event([Width, Height, Status]).

box_found(Width, Height, Places) :-
    maplist(place_row, Places, Rows),
    event([Width, Height, Rows]).

packing_answer(packing(Result, Width, Height, Places, Statistics),
               [Status, Reason, Width, Height, Rows, Lists]) :-
    maplist(pair_list, Statistics, Lists),
    status(Result, Status, Reason),
    maplist(place_row, Places, Rows).

place_row(at(X, Y, Width, Height), [X, Y, Width, Height]).
