:- module(symidl_cdcl_audit,
          [ audited/5,                  % +Theory, +Literal, +Why, +Engine, -Audited
            audited_explanation/4       % +Theory, +Audited, +Literal, -Literals
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../support/support').
:- use_module(state).
:- use_module(theory).

/** <module> Checking a theory's explanations

Under the option check_explanations, each implied literal is explained twice:
at once, and again on demand, perhaps for a weaker bound. Both times the
explanation must entail it, and must have been true when it was emitted.

A theory's checker may take exponential time, so it runs under the deadline.
If that passes, the search ends by an exception and the engine is given up.
*/

%!  audited(+Theory, +Literal, +Why, +Engine, -Audited) is det.
%
%   Audited takes the place of Why in Literal's reason.
%
%   @throws symidl_timeout

audited(Theory, Literal, Why, Engine, audited(Why, Snapshot-Deadline)) :-
    engine(values, Engine, Values),
    engine(deadline, Engine, Deadline),
    checked(Theory, Why, Literal, Values-Deadline, 'are not all true yet', _),
    duplicate_term(Values, Snapshot).

%!  audited_explanation(+Theory, +Audited, +Literal, -Literals) is det.

audited_explanation(Theory, audited(Why, Then), Literal, Literals) :-
    checked(Theory, Why, Literal, Then, 'differ from its explanation at the time', Literals).

checked(Theory, Why, Literal, Values-Deadline, Untrue, Literals) :-
    theory_explain(Theory, Why, Literal, Literals),
    (   member(Cited, Literals),
        literal_truth(Values, Cited, Value),
        Value \== true
    ->  reject(Theory, Literals, Literal, Untrue)
    ;   within_deadline(Deadline, theory_entails(Theory, Literals, Literal))
    ->  true
    ;   reject(Theory, Literals, Literal, 'do not imply it')
    ).

reject(Theory, Literals, Literal, Problem) :-
    theory(module, Theory, Module),
    throw(error(symidl_theory(Module, explanation(Literals, Literal, Problem)), _)).
