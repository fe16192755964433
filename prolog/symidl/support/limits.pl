:- module(symidl_limits,
          [ limit/2,                    % ?Name, ?Value
            may_multiply/2,             % +A, +B
            limited_product/3           % +A, +B, -Product
          ]).
:- set_prolog_flag(optimise, true).

/** <module> The limits on the size of numbers and models

Every front end takes its limits from here. Python reads this file without
starting Prolog, so each fact has a line of its own and a plain integer.
docs/limits.md states them for users.
*/

%!  limit(?Name, ?Value) is nondet.

limit(numeral_digits, 100_000).         % of a number that is written in a file
limit(digits, 1_000_000).               % of a product, or of a bound on one
limit(degree, 100_000).                 % of a product of variables that have no declared bounds
limit(terms, 5_000_000).                % distinct ones in a script, or operands from a generator
limit(expansion, 1_000_000).            % terms that one command's defined functions expand to
limit(variables, 10_000_000).           % declared by the header of a file
limit(pieces, 100_000).                 % of a packing
limit(script_pieces, 1_000).            % of a packing that is written as a script
limit(declared_values, 100_000).        % that are declared interchangeable
limit(clauses, 2_000_000).              % estimated for the encoding of one constraint
limit(cases, 250_000).                  % of the if-then-else terms in one comparison
limit(short_cuts, 20_000_000).          % a machine's tasks, times the set-ups that tasks can shorten
limit(values, 256).                     % of a domain whose values get a literal each

%!  may_multiply(+A, +B) is semidet.
%
%   The product of two integers is within the limit on digits. One that is far past
%   it could not be interrupted, and might abort the process for lack of memory.

may_multiply(A, B) :-
    limit(digits, Digits),
    (msb(abs(A) \/ 1) + msb(abs(B) \/ 1))*log10(2) =< Digits.

%!  limited_product(+A, +B, -Product) is det.
%
%   @error resource_error(digits) if Product would be past the limit.

limited_product(A, B, Product) :-
    ( may_multiply(A, B) -> Product is A*B ; throw(error(resource_error(digits), _)) ).
