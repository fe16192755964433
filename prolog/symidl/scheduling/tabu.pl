:- module(symidl_tabu,
          [ new_tabu/4,                 % +Project, +Schedule, +Generator, -Search
            tabu_search/3               % +Search, +Meter, -Best
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, last/2, nth0/3, reverse/2]).
:- use_module('../support/support').
:- use_module(meter).
:- use_module(project).
:- use_module(sequences).
:- set_prolog_flag(optimise, true).

/** <module> Tabu search on the critical path

Only a change to the longest path can shorten the makespan. That path falls into
_blocks_: runs of activities that follow each other on one machine. A step moves an
activity from inside a block to its front or its back, or its first or last inside,
or a critical activity to another machine. Each move is rated by the longest path
through the activities that it shifts, and the best is made even if it is worse. To
undo it is then tabu for a few steps, unless that would beat the best schedule.

A move makes no cycle if what the activity must precede has too short a tail to lead
to the one that it passes, or the same backwards. A search that has long found
nothing goes back to the best schedule, and makes a few moves at random.

An op(Seat, Duration, Ready, Onward, End, Tail) is an activity in a block. Ready and
Onward are the longest paths to its start and from its end that avoid this machine.
*/

:- record(search,
          [ project,
            generator,
            sequences,
            best,               % the best schedule
            tabu,               % a hash table of the steps until which something is tabu
            step,
            idle,               % steps since the best was found or last restored
            random,             % steps still to be made at random
            thrift,             % `none` if no activity has two modes; see mode_change//7
            size                % of the project
          ]).

table_size(16381).
longest_move(6).
tenure(8).                              % steps, at least

%!  new_tabu(+Project, +Schedule, +Generator, -Search) is det.

new_tabu(Project, Schedule, Generator, Search) :-
    new_sequences(Project, Schedule, Sequences),
    table_size(Size),
    array(Size, same(0), Tabu),
    project(activities, Project, Activities),
    (   arg(_, Activities, Activity),
        activity(modes, Activity, [_, _|_])
    ->  Thrift = 1
    ;   Thrift = none
    ),
    project_size(Project, Extent),
    new_search([ project-Project, generator-Generator, sequences-Sequences, best-Schedule,
                 tabu-Tabu, step-1, idle-0, random-0, thrift-Thrift, size-Extent
               ], Search).

%!  tabu_search(+Search, +Meter, -Best) is det.
%
%   Goes on for as long as Meter allows. Best is the best schedule yet.

tabu_search(Search, Meter, Best) :-
    (   may_go_on(Meter)
    ->  step(Search, Meter),
        tabu_search(Search, Meter, Best)
    ;   search(best, Search, Best)
    ).

step(Search, Meter) :-
    Search = search(Project, Generator, Sequences, Best, Tabu, Step, Idle, Random, Thrift, Size),
    Project = project(_, _, _, _, _, Constant, Sink),
    Sequences = sequences(_, Forward, Backward, _, _, _, _, _, Ends, Tails),
    Timing = timing(Forward, Ends, Backward, Tails),
    arg(Sink, Ends, Makespan),
    Best = schedule(_-Least, _, _),
    Cost is Makespan + Constant,
    ( Thrift == none -> Patience = 1000 ; Patience = 400 ),
    (   Cost < Least
    ->  sequences_schedule(Sequences, Cost, Better),
        set_search(best, Search, Better),
        keep_search(idle, Search, 0)
    ;   Longer is Idle + 1,
        keep_search(idle, Search, Longer)
    ),
    Record is min(Cost, Least) - Constant,
    critical_blocks(Sink, Sequences, Timing, Generator, none, [], Blocks, []),
    Rating = rating(Timing, Tabu, Step, Record, Thrift),
    foldl(block_moves(Rating), Blocks, Moves, Changes),
    (   Thrift == none
    ->  Changes = []
    ;   foldl(block_changes(Rating, Sequences, Meter), Blocks, Changes, [])
    ->  true
    ;   Changes = []                    % the deadline has passed
    ),
    length(Moves, Count),
    Next is Step + 1,
    keep_search(step, Search, Next),
    (   ( Count =:= 0 ; Idle > Patience, Cost >= Least )
    ->  restore(Search),
        spend(Meter, Size)
    ;   chosen(Moves, Count, Random, Generator, Move),
        ( Random > 0 -> Fewer is Random - 1, keep_search(random, Search, Fewer) ; true ),
        tenure(Tenure),
        random_below(Generator, Tenure + Count // 8, Extra),
        Until is Step + Tenure + Extra,
        make(Move, Sequences, Tabu, Until)
    ),
    Price is 2 + Size // 12 + Count // 3,
    spend(Meter, Price).

restore(Search) :-
    Search = search(Project, Generator, _, Best, _, _, _, _, Thrift, _),
    new_sequences(Project, Best, Sequences),
    set_search(sequences, Search, Sequences),
    keep_search(idle, Search, 0),
    random_below(Generator, 8, Random),
    keep_search(random, Search, Random),
    (   Thrift == none
    ->  true
    ;   random_below(Generator, 4, Draw),
        Next is (1 << Draw) // 2,
        keep_search(thrift, Search, Next)
    ).

%   A move is Rating-Change. The rating of one that is tabu is `tabu`, which
%   sorts last. Ties are broken at random.

chosen(Moves, Count, Random, Generator, Move) :-
    (   Random =:= 0,
        keysort(Moves, [Rating-First|Others]),
        Rating \== tabu
    ->  ties(Others, Rating, 1, Ties),
        random_below(Generator, Ties, Position),
        nth0(Position, [Rating-First|Others], _-Move)
    ;   random_below(Generator, Count, Position),
        nth0(Position, Moves, _-Move)
    ).

ties(Moves, Rating, Count0, Count) :-
    (   Moves = [Rating-_|Others]
    ->  Count1 is Count0 + 1,
        ties(Others, Rating, Count1, Count)
    ;   Count = Count0
    ).

make(later(Op, Passed), Sequences, Tabu, Until) :-
    forbid_all(Passed, Op, before, Tabu, Until),
    arg(1, Op, Seat),
    last(Passed, op(Last, _, _, _, _, _)),
    unmoved(Seat, Last, Sequences, Before, After),
    move_after(Seat, Last),
    retime(Sequences, Before, After).
make(sooner(Op, Passed), Sequences, Tabu, Until) :-
    forbid_all(Passed, Op, after, Tabu, Until),
    arg(1, Op, Seat),
    Passed = [op(First, _, _, _, _, _)|_],
    unmoved(First, Seat, Sequences, Before, After),
    seat(previous, First, Previous),
    move_after(Seat, Previous),
    retime(Sequences, Before, After).
make(elsewhere(Seat, Mode, Previous), Sequences, Tabu, Until) :-
    seat(number, Seat, Number),
    sequences(modes, Sequences, Modes),
    arg(Number, Modes, mode(_, _, [Machine-_], _)),
    table_slot(Number, -Machine, Slot),
    nb_linkarg(Slot, Tabu, Until),
    unmoved(Seat, Seat, Sequences, Before0, After0),
    seat(next, Previous, Next),
    unmoved(Next, Previous, Sequences, Before1, After1),
    ( seat(index, Next, 0) -> Before = Before0 ; Before is min(Before0, Before1) ),
    ( seat(index, Previous, 0) -> After = After0 ; After is min(After0, After1) ),
    change_mode(Number, Mode, Previous, Sequences),
    retime(Sequences, Before, After).

%   What ends before First does, or has a shorter tail than Last, is not changed
%   by a move between the two.

unmoved(First, Last, sequences(_, _, _, _, _, _, _, _, Ends, Tails), Before, After) :-
    seat(number, First, A),
    seat(number, Last, B),
    arg(A, Ends, End),
    arg(B, Tails, Tail),
    Before is End - 1,
    After is Tail - 1.

table_slot(First, Second, Slot) :-
    table_size(Size),
    Slot is (First*2003 + Second) mod Size + 1.

forbid_all([], _, _, _, _).
forbid_all([Other|Passed], Op, Side, Tabu, Until) :-
    order_slot(Side, Op, Other, Slot),
    nb_linkarg(Slot, Tabu, Until),
    forbid_all(Passed, Op, Side, Tabu, Until).

order_slot(Side, op(Seat, _, _, _, _, _), op(Other, _, _, _, _, _), Slot) :-
    seat(number, Seat, A),
    seat(number, Other, B),
    ( Side == before -> table_slot(A, B, Slot) ; table_slot(B, A, Slot) ).

is_tabu([Other|Passed], Op, Side, Tabu, Step) :-
    order_slot(Side, Op, Other, Slot),
    arg(Slot, Tabu, Until),
    (   Until > Step
    ->  true
    ;   is_tabu(Passed, Op, Side, Tabu, Step)
    ).

		 /*******************************
		 *       THE CRITICAL PATH      *
		 *******************************/

%   Goes back from the activity Number. Block0 has the ops that follow it on the
%   machine of its seat Shared, if that is not `none`.

critical_blocks(Number, Sequences, Timing, Generator, Shared, Block0) -->
    { Timing = timing(Forward, Ends, _, _),
      arg(Number, Forward, node(_, Duration, Links)),
      arg(Number, Ends, End),
      Start is End - Duration,
      tight_links(Links, Ends, Start, Generator, none, Link),
      sequences(seats, Sequences, AllSeats),
      arg(Number, AllSeats, Seats),
      linked_seat(Seats, Link, Seat)
    },
    (   { Seat \== none, same_term(Seat, Shared) }
    ->  { block_op(Seat, Timing, Op),
          Block = [Op|Block0]
        }
    ;   (   { Shared \== none }
        ->  { block_op(Shared, Timing, First) },
            [[First|Block0]]
        ;   { Seat == none, Seats = [Only] }
        ->  { block_op(Only, Timing, Alone) },
            [[Alone]]
        ;   []
        ),
        { Seat == none -> Block = [] ; block_op(Seat, Timing, Op), Block = [Op] }
    ),
    (   { Link = link(Earlier, _, _) }
    ->  { Seat == none -> Next = none ; seat(previous, Seat, Next) },
        critical_blocks(Earlier, Sequences, Timing, Generator, Next, Block)
    ;   []
    ).

tight_links([], _, _, _, Link, Link).
tight_links(Own, Ends, Start, Generator, Link0, Link) :-
    Own = link(Number, Lag, Links),
    arg(Number, Ends, End),
    (   End + Lag =:= Start,
        \+ functor(Ends, _, Number),
        ( Link0 == none -> true ; random_below(Generator, 2, 0) )
    ->  tight_links(Links, Ends, Start, Generator, Own, Link)
    ;   tight_links(Links, Ends, Start, Generator, Link0, Link)
    ).

linked_seat([], _, none).
linked_seat([Seat|Seats], Link, Found) :-
    seat(in, Seat, In),
    ( same_term(In, Link) -> Found = Seat ; linked_seat(Seats, Link, Found) ).

block_op(Seat, timing(Forward, Ends, Backward, Tails),
         op(Seat, Duration, Ready, Onward, End, Tail)) :-
    Seat = seat(Number, _, _, _, _, In, Out),
    arg(Number, Tails, Tail),
    arg(Number, Ends, End),
    arg(Number, Forward, node(Release, Duration, Before)),
    arg(Number, Backward, node(_, _, After)),
    avoiding(Before, In, Ends, Release, Ready),
    avoiding(After, Out, Tails, 0, Onward).

avoiding([], _, _, Longest, Longest).
avoiding(Link, Avoided, Lengths, Longest0, Longest) :-
    Link = link(Number, Lag, Links),
    (   same_term(Link, Avoided)
    ->  Longest1 = Longest0
    ;   arg(Number, Lengths, Length),
        Longest1 is max(Longest0, Length + Lag)
    ),
    avoiding(Links, Avoided, Lengths, Longest1, Longest).

		 /*******************************
		 *             MOVES            *
		 *******************************/

%   A block that starts the schedule gains nothing from a new first activity, nor
%   one that ends it from a new last. With set-ups, any move in a block may gain.

block_moves(Rating, Block) -->
    (   { Block = [First, Second|Rest] }
    ->  { longest_move(Most),
          First = op(Seat, FirstDuration, _, _, End, _),
          reverse(Block, [Last|Reversed]),
          Last = op(_, LastDuration, _, _, _, Tail)
        },
        (   { \+ seat(times, Seat, none) }
        ->  front_moves([Second|Rest], Most, First, [], Rating),
            block_moves(Rating, [Second|Rest])
        ;   { End =:= FirstDuration }
        ->  ( { Tail =:= LastDuration } -> [] ; back_moves(Reversed, Most, Last, [], Rating) )
        ;   front_moves([Second|Rest], Most, First, [], Rating),
            (   { Tail =:= LastDuration }
            ->  []
            ;   { append(Inner, [_], Reversed) }
            ->  back_moves(Inner, Most, Last, [], Rating)
            )
        )
    ;   []
    ).

%   Each op goes before First, and First goes after each.

front_moves(Ops, Room, First, Between, Rating) -->
    (   { Ops = [Op|Later], Room > 0 }
    ->  pair_moves(First, Between, Op, Rating),
        { append(Between, [Op], Longer),
          Left is Room - 1
        },
        front_moves(Later, Left, First, Longer, Rating)
    ;   []
    ).

back_moves(Ops, Room, Last, Between, Rating) -->
    (   { Ops = [Op|Earlier], Room > 0 }
    ->  pair_moves(Op, Between, Last, Rating),
        { Left is Room - 1 },
        back_moves(Earlier, Left, Last, [Op|Between], Rating)
    ;   []
    ).

pair_moves(U, Between, V, Rating) -->
    { U = op(_, _, _, OnwardU, EndU, _),
      V = op(_, _, ReadyV, _, _, TailV)
    },
    (   { ReadyV < EndU }
    ->  { Passed = [U|Between] },
        rated([V|Passed], U, V, Passed, V, before, sooner(V, Passed), Rating)
    ;   []
    ),
    (   { OnwardU < TailV, ( Between \== [] ; ReadyV >= EndU ) }
    ->  { append(Between, [V], Others),
          append(Others, [U], Ops)
        },
        rated(Ops, U, V, Others, U, after, later(U, Others), Rating)
    ;   []
    ).

%   Ops take the places from U to V.

rated(Ops, U, V, Passed, Moved, Side, Move, rating(Timing, Tabu, Step, Record, _)) -->
    { Timing = timing(_, Ends, _, Tails),
      U = op(seat(_, _, Times, seat(Previous, From, _, _, _, _, _), _, _, _), _, _, _, _, _),
      V = op(seat(_, _, _, _, seat(Next, To, _, _, _, _, _), _, _), _, _, _, _, _),
      arg(Previous, Ends, Free),
      arg(Next, Tails, Tail),
      through(Ops, Times, From, Free, To, Tail, 0, Length),
      (   Length >= Record,
          is_tabu(Passed, Moved, Side, Tabu, Step)
      ->  Rating = tabu
      ;   Rating = Length
      )
    },
    [Rating-Move].

through([], Times, From, Free, To, Tail, Length0, Length) :-
    setup_time(Times, From, To, Setup),
    Length is max(Length0, Free + Setup + Tail).
through([op(Seat, Duration, Ready, Onward, _, _)|Ops], Times, From, Free, To, Tail,
        Length0, Length) :-
    seat(index, Seat, Index),
    setup_time(Times, From, Index, Setup),
    End is max(Ready, Free + Setup) + Duration,
    Length1 is max(Length0, End + Onward),
    through(Ops, Times, Index, End, To, Tail, Length1, Length).

block_changes(Rating, Sequences, Meter, Block) -->
    foldl(mode_changes(Rating, Sequences, Meter), Block).

mode_changes(Rating, Sequences, Meter, Op) -->
    { Op = op(Seat, Duration, _, _, _, _),
      seat(number, Seat, Number),
      Sequences = sequences(Project, _, _, _, Modes, Rings, _, _, _, _),
      project(activities, Project, Activities),
      arg(Number, Activities, Activity),
      activity(modes, Activity, Choices)
    },
    (   { Choices = [_] ; Duration =:= 0 }
    ->  []
    ;   { arg(Number, Modes, mode(_, _, [Current-_], _)) },
        foldl(mode_change(Op, Number, Current, Rings, Rating, Meter), Choices)
    ).

%   Where all machines are busy, a slower mode costs more than its own path shows.
%   So each unit that it adds counts Thrift halves, which is drawn at each restart.

mode_change(Op, Number, Current, Rings, rating(Timing, Tabu, Step, Record, Thrift), Meter,
            Mode) -->
    { Mode = mode(_, Duration, [Machine-Index], _) },
    (   { Machine == Current }
    ->  []
    ;   { arg(Machine, Rings, Ring),
          best_seat(Ring, Op, Index, Timing, none, none, Others, Previous, 0, Passed),
          walked(Meter, Passed),
          Length is Others + Duration,
          table_slot(Number, -Machine, Slot),
          arg(Slot, Tabu, Until),
          arg(2, Op, Before),
          (   Length >= Record,
              Until > Step
          ->  Rating = tabu
          ;   Rating is Length + Thrift*(Duration - Before) // 2
          )
        },
        { arg(1, Op, Seat) },
        [Rating-elsewhere(Seat, Mode, Previous)]
    ).

%   Tries the place after Seat, and those later. An activity that the op must
%   follow ends by Ready, and one that it must precede has a tail of at most Onward.

best_seat(Seat, Op, Index, Timing, Least0, Best0, Least, Best, Passed0, Passed) :-
    Passed1 is Passed0 + 1,
    Op = op(_, _, Ready, Onward, _, _),
    Timing = timing(_, Ends, _, Tails),
    Seat = seat(Previous, From, Times, _, Following, _, _),
    Following = seat(Next, To, _, _, _, _, _),
    arg(Next, Ends, NextEnd),
    (   ( NextEnd > Ready ; To == 0 )
    ->  arg(Previous, Ends, Free),
        arg(Next, Tails, Tail),
        setup_time(Times, From, Index, Before),
        setup_time(Times, Index, To, After),
        Length is max(Ready, Free + Before) + max(Onward, After + Tail),
        (   ( Least0 == none ; Length < Least0 )
        ->  Least1-Best1 = Length-Seat
        ;   Least1-Best1 = Least0-Best0
        ),
        (   To > 0,
            Tail > Onward
        ->  best_seat(Following, Op, Index, Timing, Least1, Best1, Least, Best, Passed1, Passed)
        ;   Least-Best-Passed = Least1-Best1-Passed1
        )
    ;   best_seat(Following, Op, Index, Timing, Least0, Best0, Least, Best, Passed1, Passed)
    ).
