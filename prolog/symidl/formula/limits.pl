:- module(symidl_refusals,
          [ refuse/4,                   % +Node, +Kind, +Format, +Arguments
            within_size_limit/3         % +Node, +Clauses, +Cure
          ]).
:- use_module('../support/support').

/** <module> Refusals

A constraint that cannot be encoded is refused when it is added. The error
holds the offending node, which each front end shows in its own syntax. The
limits themselves are in support/limits.pl.
*/

%!  refuse(+Node, +Kind, +Format, +Arguments) is det.

refuse(Node, Kind, Format, Arguments) :-
    format(string(Message), Format, Arguments),
    throw(error(symidl_refused(Node, Kind, Message), _)).

%!  within_size_limit(+Node, +Clauses, +Cure) is det.
%
%   Refuses Node if Clauses is past the limit. Cure is a text that says what
%   to do about it.

within_size_limit(Node, Clauses, Cure) :-
    limit(clauses, Limit),
    (   Clauses =< Limit
    ->  true
    ;   refuse(Node, too_large, "its encoding would pass the limit of ~D clauses: ~w",
               [Limit, Cure])
    ).

:- multifile prolog:error_message//1.

prolog:error_message(symidl_refused(Culprit, _Kind, Message)) -->
    [ 'Refused ~W:'-[Culprit, [quoted(true), numbervars(true), portray(true), max_depth(12),
                               spacing(next_argument)]], nl,
      '    ~w'-[Message]
    ].
