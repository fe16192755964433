:- module(symidl_cdcl_decide,
          [ agenda/3,                   % +Assumptions, +Engine, -Agenda
            reranked/3,                 % +Agenda0, +Engine, -Agenda
            next_step/4                 % +Agenda0, +Engine, -Agenda, -Step
          ]).
:- use_module('../support/support').
:- use_module(branch).
:- use_module(creep).
:- use_module(review).
:- use_module(state).
:- use_module(theory).
:- set_prolog_flag(optimise, true).

/** <module> Choosing the next decision

Assumptions come first, then a theory's choice, then the literals that the
model prefers, then the most active variable, and last the integers that are not
yet fixed. A variable gets its value in the best solution, so that the search
stays near it. Failing that it gets the value which a theory suggests, or else
the one it had before (phase saving). But a literal that no clause needs is not
wished on a theory: in a large sparse graph, needless edges cause most of the
conflicts.

An agenda(Assumptions, Preferred, Ranking, Unfixed) holds what is left of those
lists. Each level has its own, so a descent reads each list once.
*/

%!  agenda(+Assumptions, +Engine, -Agenda) is det.

agenda(Assumptions, Engine, agenda(Assumptions, Preferred, Ranking, Unfixed)) :-
    engine(preferred, Engine, Preferred),
    engine(ranking, Engine, Ranking),
    engine(to_fix, Engine, Newest),
    keysort(Newest, Unfixed).

%!  reranked(+Agenda0, +Engine, -Agenda) is det.
%
%   Agenda follows the ranking that the latest conflicts have left.

reranked(agenda(Assumptions, Preferred, _, Unfixed), Engine,
         agenda(Assumptions, Preferred, Ranking, Unfixed)) :-
    engine(ranking, Engine, Ranking).

%!  next_step(+Agenda0, +Engine, -Agenda, -Step) is det.
%
%   Step is assume(Literal, Consequences), decide(Literal), refuted(Assumption) or
%   `complete`, when every variable has a value. Or it is a theory's (review.pl).

next_step(Agenda0, Engine, Agenda, Step) :-
    proposal(Agenda0, Engine, Agenda1, Proposal),
    (   Proposal = decide(_),
        theories_with(review, Engine, Reviewers),
        Reviewers == []
    ->  Agenda = Agenda1,
        Step = Proposal
    ;   reviewable(Proposal, Engine, Own)
    ->  review(Proposal, Engine, Verdict),
        (   Verdict == agreed
        ->  Agenda-Step = Agenda1-Own
        ;   Verdict == postpone
        ->  without_first_ranked(Agenda1, Agenda2),
            next_step(Agenda2, Engine, Agenda, Step)
        ;   Step = Verdict,
            ( leaves_nothing_open(Proposal, Verdict) -> Agenda = Agenda1 ; Agenda = Agenda0 )
        )
    ;   Proposal = chosen(Literal)
    ->  Agenda-Step = Agenda1-decide(Literal)
    ;   Agenda-Step = Agenda1-Proposal
    ).

reviewable(assume(Literal, Consequences), Engine, assume(Literal, Consequences)) :-
    engine(floor, Engine, 0).
reviewable(decide(Literal), _, decide(Literal)).
reviewable(split(Literal), _, decide(Literal)).
reviewable(fix(Literal), _, decide(Literal)).

without_first_ranked(agenda(Assumptions, Preferred, [_|Ranking], Unfixed),
                     agenda(Assumptions, Preferred, Ranking, Unfixed)).

%   An integer stays on the agenda until it is fixed, and a Boolean does not.

leaves_nothing_open(split(_), _).
leaves_nothing_open(fix(_), _).
leaves_nothing_open(decide(Literal), decide(Negated)) :-
    negation(Literal, Opposite),
    Negated == Opposite.

proposal(agenda(Assumptions0, Preferred0, Ranking0, Unfixed0), Engine, Agenda, Step) :-
    engine(values, Engine, Values),
    (   Assumptions0 \== [],
        next_assumption(Assumptions0, Values, Literal, Consequences, Assumptions)
    ->  Agenda = agenda(Assumptions, Preferred0, Ranking0, Unfixed0),
        value(Values, Literal, Value),
        (   var(Value)
        ->  Step = assume(Literal, Consequences)
        ;   Step = refuted(Literal)
        )
    ;   theories_with(decide, Engine, Deciders),
        Deciders \== [],
        theory_decision(Deciders, Values, Literal)
    ->  Agenda = agenda([], Preferred0, Ranking0, Unfixed0),
        Step = chosen(Literal)
    ;   Preferred0 \== [],
        first_open(Preferred0, Values, Literal, Preferred)
    ->  Agenda = agenda([], Preferred, Ranking0, Unfixed0),
        Step = chosen(Literal)
    ;   by_activity(Ranking0, Engine, Values, Literal, Ranking)
    ->  Agenda = agenda([], [], Ranking, Unfixed0),
        ( integer(Literal) -> Step = decide(Literal) ; Step = split(Literal) )
    ;   first_unfixed(Unfixed0, Values, Literal, Unfixed)
    ->  Agenda = agenda([], [], [], Unfixed),
        Step = fix(Literal)
    ;   Agenda = agenda([], [], [], []),
        Step = complete
    ).

next_assumption([Assumption|Assumptions], Values, Literal, Consequences, Rest) :-
    ( Assumption = all(Own, Implied) -> true ; Own-Implied = Assumption-[] ),
    value(Values, Own, Value),
    (   Value == true
    ->  next_assumption(Assumptions, Values, Literal, Consequences, Rest)
    ;   Literal-Consequences-Rest = Own-Implied-Assumptions
    ).

first_not_true([Literal|Literals], Values, First, Rest) :-
    value(Values, Literal, Value),
    (   Value == true
    ->  first_not_true(Literals, Values, First, Rest)
    ;   First = Literal,
        Rest = Literals
    ).

first_open([Literal|Literals], Values, First, Rest) :-
    value(Values, Literal, Value),
    (   nonvar(Value)
    ->  first_open(Literals, Values, First, Rest)
    ;   First = Literal,
        Rest = Literals
    ).

by_activity(Ranking0, Engine, Values, Literal, Ranking) :-
    engine(phases, Engine, Phases),
    most_active(Ranking0, Phases, Values, Rest, Saved),
    literal_variable(Saved, Variable),
    engine(hinted, Engine, Hinted),
    arg(Variable, Hinted, Hint),
    (   compound(Hint)
    ->  (   split(Hint, Values, Literal),
            may_split(Engine)
        ->  Ranking = [0-Variable|Rest]
        ;   by_activity(Rest, Engine, Values, Literal, Ranking)
        )
    ;   Ranking = Rest,
        phase(Variable, Saved, Hint, Engine, Literal)
    ).

most_active([_-Variable|Ranking], Phases, Values, Rest, Saved) :-
    arg(Variable, Phases, Literal),
    value(Values, Literal, Value),
    (   nonvar(Value)
    ->  most_active(Ranking, Phases, Values, Rest, Saved)
    ;   Rest = Ranking,
        Saved = Literal
    ).

%   A variable whose phase the model has given keeps the saved one.

phase(Variable, Saved, Hint, Engine, Literal) :-
    engine(guides, Engine, Guides),
    arg(Variable, Guides, Guide),
    (   Guide > 0
    ->  Literal = Guide
    ;   nonvar(Hint)
    ->  Literal = Saved
    ;   theories_with(rejects, Engine, Theories),
        (   theory_rejects(Theories, Saved)
        ->  negation(Saved, Favoured)
        ;   Favoured = Saved
        ),
        (   needless(Favoured, Engine)
        ->  negation(Favoured, Literal)
        ;   Literal = Favoured
        )
    ).

%   Literal would constrain a theory, and its negation neither does that nor
%   disturbs a clause.

needless(Literal, Engine) :-
    engine(listeners, Engine, Listeners),
    arg(Literal, Listeners, Listening),
    Listening \== [],
    negation(Literal, Negated),
    arg(Negated, Listeners, Opposed),
    Opposed == [],
    engine(values, Engine, Values),
    engine(binaries, Engine, Binaries),
    arg(Literal, Binaries, Implied),
    \+ first_not_true(Implied, Values, _, _),
    engine(watches, Engine, Watches),
    arg(Literal, Watches, Head),
    arg(3, Head, First),
    all_blocked(First, Values).

all_blocked([], _).
all_blocked(w(Blocker, _, Next), Values) :-
    value(Values, Blocker, Value),
    Value == true,
    all_blocked(Next, Values).
