:- module(symidl_cdcl_options,
          [ cdcl_option/4,              % ?Name, ?Type, ?Default, ?Help
            cdcl_settings/2             % +Options, -Settings
          ]).
:- use_module(library(error), [is_of_type/2, domain_error/2]).

/** <module> The options of the cdcl engine
*/

%!  cdcl_option(?Name, ?Type, ?Default, ?Help) is nondet.
%
%   Name(Value) is an option. Type is a type of must_be/2.

cdcl_option(difference, oneof([auto, dense, sparse]), auto,
            "The algorithm for difference logic: a distance matrix, or potentials").
cdcl_option(restart_interval, positive_integer, 25,
            "Conflicts between restarts, as a multiple of the Luby sequence").
cdcl_option(forget_interval, positive_integer, 500,
            "Learnt clauses before the first forgetting; later gaps grow to ten times this").
cdcl_option(symmetric_cycles, boolean, false,
            "With each negative cycle, learn others through the same variables").
cdcl_option(conflict_limit, nonneg, 0,
            "Conflicts after which a check gives up; 0 is no limit").
cdcl_option(check_explanations, boolean, false,
            "Verify every explanation of a theory (slow: for tests)").

%!  cdcl_settings(+Options, -Settings) is det.
%
%   Settings is a dict with a checked value for every option. Options that
%   belong to other layers are ignored.

cdcl_settings(Options, Settings) :-
    findall(Name-Value, setting(Options, Name, Value), Pairs),
    dict_pairs(Settings, settings, Pairs).

setting(Options, Name, Value) :-
    cdcl_option(Name, Type, Default, _),
    Option =.. [Name, Value],
    (   \+ memberchk(Option, Options)
    ->  Value = Default
    ;   memberchk(Option, Options),
        is_of_type(Type, Value)
    ->  true
    ;   memberchk(Option, Options),
        domain_error(Type, Option)
    ).
