% The library of every Prolog program. A program's own definition of a predicate takes the place of
% the one here, except in calls from here. Names that start with $ are private.
%
% A clause with only tests before its cut, or that its first argument selects, takes over its
% caller's terms. Others copy what is not ground, so walks over lists avoid them.
%
% '$expect'(Type) is no goal, and costs nothing. It makes the head or the instruction before it
% fault on a term of another type, where that would fail; or, after functor or write, at once.
%
% An instruction's location chooses its bank. So to add or move one that runs, or to call a
% predicate in a new order, changes the cycle counts of programs that have been measured.

% Goals built at run time

'$call'(G) :- var(G), !, '$needs'('type error: a goal is needed, but this is ', G).
'$call'((A, B)) :- !, '$control'((A, B)).
'$call'((A ; B)) :- !, '$control'((A ; B)).
'$call'((A -> B)) :- !, '$control'((A -> B)).
'$call'(!) :- !.
'$call'(_:G) :- !, '$call'(G).
'$call'(G) :- '$dispatch'(G).

'$call'(G, _) :- \+ callable(G), !, '$needs'('type error: a goal is needed, but this is ', G).
'$call'(_:G, More) :- !, '$call'(G, More).
'$call'(G, More) :- G =.. Parts, append(Parts, More, All), Whole =.. All, '$call'(Whole).

'$unknown'(G) :- callable(G), !, functor(G, Name, Arity),
    '$error'('unknown or unsupported predicate ', Name/Arity).
'$unknown'(G) :- '$needs'('type error: a goal is needed, but this is ', G).

'$control'(G) :- '$mark'(G, Body, Cut), ( Cut == yes -> '$cutting'(Body) ; '$run'(Body) ).
'$cutting'(Body) :- '$soft', '$run'(Body), '$leave'.

% A variable is marked as a goal now, so that it is no cut even if it is bound to one later.
'$mark'(G, Body, _) :- var(G), !, Body = '$goal'(G).
'$mark'(!, Body, Cut) :- '$expect'(goal), !, Body = '$cut', Cut = yes.
'$mark'((A, B), Body, Cut) :- !, Body = '$and'(X, Y), '$mark'(A, X, Cut), '$mark'(B, Y, Cut).
'$mark'((If ; E), Body, Cut) :- nonvar(If), If = (C -> T), !,
    Body = '$if'(C, X, Y), '$mark'(T, X, Cut), '$mark'(E, Y, Cut).
'$mark'((A ; B), Body, Cut) :- !, Body = '$or'(X, Y), '$mark'(A, X, Cut), '$mark'(B, Y, Cut).
'$mark'((C -> T), Body, Cut) :- !, '$mark'((C -> T ; fail), Body, Cut).
'$mark'(G, '$goal'(G), _).

'$run'('$goal'(G)) :- '$call'(G).
'$run'('$cut') :- '$recommit'.
'$run'('$and'(A, B)) :- '$run'(A), '$run'(B).
'$run'('$or'(A, B)) :- ( '$run'(A) ; '$run'(B) ).
'$run'('$if'(C, T, E)) :- ( '$call'(C) -> '$run'(T) ; '$run'(E) ).

'$phrase'(Body, _, _) :- var(Body), !, '$needs'('type error: a grammar body is needed, but this is ', Body).
'$phrase'(Body, S0, S) :- '$rule'(Body, S0, S, Goal), '$call'(Goal).

'$rule'(V, S0, S, G) :- var(V), !, G = phrase(V, S0, S).
'$rule'((A, B), S0, S, G) :- !, G = (X, Y), '$rule'(A, S0, S1, X), '$rule'(B, S1, S, Y).
'$rule'((A -> B), S0, S, G) :- !, G = (X -> Y), '$rule'(A, S0, S1, X), '$rule'(B, S1, S, Y).
'$rule'((A ; B), S0, S, G) :- !, G = (X ; Y), '$rule'(A, S0, S, X), '$rule'(B, S0, S, Y).
'$rule'('|'(A, B), S0, S, G) :- !, '$rule'((A ; B), S0, S, G).
'$rule'(\+ A, S0, S, G) :- !, G = (\+ X, S0 = S), '$rule'(A, S0, _, X).
'$rule'({A}, S0, S, G) :- !, G = (A, S0 = S).
'$rule'(!, S0, S, G) :- !, G = (!, S0 = S).
'$rule'([], S0, S, G) :- !, G = (S0 = S).
'$rule'([T|Ts], S0, S, G) :- !, append([T|Ts], S, All), G = (S0 = All).
'$rule'(A, S0, S, call(A, S0, S)).

'$needs'(_, Term) :- var(Term), !, '$error'('arguments are not sufficiently instantiated: ', Term).
'$needs'(Message, Term) :- '$error'(Message, Term).

'$integer'(N) :- integer(N), !.
'$integer'(N) :- '$needs'('type error: an integer is needed, but this is ', N).

'$list'(L) :- is_list(L), !.
'$list'(L) :- nonvar(L), _ =.. ['$list'|L].  % It tells a partial list from what is none.
'$list'(L) :- '$needs'('type error: a list is needed, but this is ', L).

repeat.
repeat :- repeat.

_ ^ Goal :- call(Goal).
halt(_) :- halt.

% The groups of a hybrid program, whose compiler supplies '$defines'/4 and '$calls'/4

% Local is the goal, which is yet to get so many arguments, with the group's names for its own.
'$local'(G, Added, Group, Local) :- callable(G), !,
    G =.. [Name|Parts], '$count'(Parts, Added, Arity),
    ( '$defines'(Name, Arity, Group, Inside) -> Local =.. [Inside|Parts]
    ; '$local_parts'(Parts, 0, Name/Arity, Group, Locals), Local =.. [Name|Locals] ).
'$local'(G, _, _, G).

'$local_parts'([], _, _, _, []).
'$local_parts'([Part|Parts], N, Name/Arity, Group, [Local|Locals]) :-
    ( '$calls'(Name, Arity, N, Added) -> '$local'(Part, Added, Group, Local) ; Local = Part ),
    M is N + 1, '$local_parts'(Parts, M, Name/Arity, Group, Locals).

'$using'(G, _, _) :- \+ callable(G), !, '$needs'('type error: a goal is needed, but this is ', G).
'$using'(G, Group, More) :-
    G =.. [Name|Parts], append(Parts, More, All), '$count'(All, 0, Arity),
    ( atom(Group), '$defines'(Name, Arity, Group, Inside) -> Whole =.. [Inside|All], '$call'(Whole)
    ; '$error'('\'using\' needs a group that defines the predicate, but this is ', Group:Name/Arity) ).

% Terms

'$arg'(N, Term, Argument) :- functor(Term, _, Arity), '$expect'(compound),
    between(1, Arity, N), arg(N, Term, Argument).

is_list(L) :- var(L), !, fail.
is_list([]).
is_list([_|T]) :- is_list(T).

ground(Term) :- copy_term(Term, Copy), Term == Copy.

term_variables(Term, Variables) :- '$variables'([Term], [], Reversed), reverse(Reversed, Variables).

'$variables'([], Vs, Vs).
'$variables'([T|Ts], Vs0, Vs) :- '$variables'(T, Ts, Vs0, Vs).

'$variables'(T, Ts, Vs0, Vs) :- var(T), !, '$add_variable'(Vs0, T, Ts, Vs0, Vs).
'$variables'(T, Ts, Vs0, Vs) :- T =.. [_|Parts], append(Parts, Ts, All), '$variables'(All, Vs0, Vs).

'$add_variable'([], V, Ts, Vs0, Vs) :- '$variables'(Ts, [V|Vs0], Vs).
'$add_variable'([W|_], V, Ts, Vs0, Vs) :- V == W, !, '$variables'(Ts, Vs0, Vs).
'$add_variable'([_|Ws], V, Ts, Vs0, Vs) :- '$add_variable'(Ws, V, Ts, Vs0, Vs).

numbervars(Term, From, To) :- term_variables(Term, Vs), '$number'(Vs, From, To).

'$number'([], N, N).
'$number'(['$VAR'(N)|Vs], N, To) :- M is N + 1, '$number'(Vs, M, To).

A =@= B :- \+ \+ ( copy_term(A, X), copy_term(B, Y), term_variables(X, Xs), term_variables(Y, Ys),
                   Xs = Ys, X == Y ).
A \=@= B :- \+ A =@= B.

succ(A, B) :- nonvar(A), !, '$natural'(A), B is A + 1, '$expect'(natural).
succ(A, B) :- '$natural'(B), B > 0, A is B - 1.

'$natural'(N) :- integer(N), N >= 0, !.
'$natural'(N) :- integer(N), !, '$error'('domain error: a natural number is needed, but this is ', N).
'$natural'(N) :- '$needs'('type error: a natural number is needed, but this is ', N).

between(Low, High, X) :- '$integer'(Low), '$bound'(High, Top), '$between'(X, Low, Top).

'$bound'(High, Top) :- ( High == inf ; High == infinite ), !, Top is max_integer.
'$bound'(High, High) :- '$integer'(High).

'$between'(X, Low, High) :- var(X), !, Low =< High, '$from'(Low, High, X).
'$between'(X, Low, High) :- '$integer'(X), X >= Low, X =< High.

'$from'(Low, High, X) :- Low =:= High, !, X = Low.
'$from'(Low, _, Low).
'$from'(Low, High, X) :- Next is Low + 1, '$from'(Next, High, X).

% Atoms

char_code(Char, Code) :- '$char_code'(Char, [Code]).

atom_chars(Atom, Chars) :- var(Atom), !, atom_codes(Atom, Chars).
atom_chars(Atom, Chars) :- atom_codes(Atom, Codes), '$chars'(Codes, Chars).

number_chars(Number, Chars) :- var(Number), !, number_codes(Number, Chars).
number_chars(Number, Chars) :- '$number_chars'(Number, Chars, Codes), '$chars'(Codes, Chars).

'$chars'([], []) :- '$expect'(list).
'$chars'([Code|Codes], [Char|Chars]) :- '$expect'(list),
    atom_codes(C, [Code]), Char = C, '$expect'(character), '$chars'(Codes, Chars).

atom_length(Atom, Length) :- atom_codes(Atom, Codes), length(Codes, Length).

atom_number(Atom, Number) :- var(Atom), !, number_codes(Number, Codes), atom_codes(Atom, Codes).
atom_number(Atom, Number) :- atom_codes(Atom, Codes), name(N, Codes), number(N), Number = N.

atom_concat(A, B, C) :- nonvar(A), nonvar(B), !, atomic_list_concat([A, B], C).
atom_concat(A, B, C) :- atom_codes(C, Cs), '$text'(A, As), '$text'(B, Bs), append(As, Bs, Cs),
    atom_codes(A, As), atom_codes(B, Bs).

'$text'(Atom, _) :- var(Atom), !.
'$text'(Atom, Codes) :- atom_codes(Atom, Codes).

sub_atom(Atom, Before, Length, After, Part) :-
    atom_codes(Atom, Codes), '$text'(Part, Middle), append(Front, Rest, Codes), length(Front, Before),
    append(Middle, Back, Rest), length(Middle, Length), length(Back, After), atom_codes(Part, Middle).

atomic_list_concat(Parts, Atom) :- atomic_list_concat(Parts, '', Atom).

atomic_list_concat(Parts, Glue, Atom) :- ground(Parts), !,
    atom_codes(Glue, Between), '$join'(Parts, Between, Codes), atom_codes(Whole, Codes),
    Atom = Whole, '$expect'(atomic).
atomic_list_concat(Parts, Glue, Atom) :- Glue \== '', !,
    atom_codes(Glue, Between), atom_codes(Atom, Codes), '$split'(Codes, Between, Pieces), Parts = Pieces.
atomic_list_concat(_, _, _) :- '$needs'('type error: a list of atoms is needed, but this is ', _).

'$join'([], _, []) :- '$expect'(list).
'$join'([Part|Parts], Between, Codes) :- atom_codes(Part, Own), append(Own, Rest, Codes),
    ( Parts == [] -> Rest = [] ; append(Between, Later, Rest), '$join'(Parts, Between, Later) ).

'$split'(Codes, Between, [Piece|Pieces]) :- append(Front, Back, Codes), append(Between, Rest, Back), !,
    atom_codes(Piece, Front), '$split'(Rest, Between, Pieces).
'$split'(Codes, _, [Piece]) :- atom_codes(Piece, Codes).

% Lists

append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).

append([], []) :- '$expect'(list).
append([L|Ls], All) :- append(L, Rest, All), append(Ls, Rest).

member(X, [H|T]) :- '$member'(T, X, H).

'$member'(_, X, X).
'$member'([H|T], X, _) :- '$member'(T, X, H).

memberchk(X, [Y|T]) :- '$expect'(list), ( X = Y -> true ; memberchk(X, T) ).

select(X, [H|T], Rest) :- '$select'(T, H, X, Rest).

'$select'(T, X, X, T).
'$select'([N|T], H, X, [H|Rest]) :- '$select'(T, N, X, Rest).

selectchk(X, L, Rest) :- select(X, L, R), !, Rest = R.

select(X, [X|T], Y, [Y|T]).
select(X, [H|T], Y, [H|R]) :- select(X, T, Y, R).

reverse(L, R) :- '$reverse'(L, [], R).

'$reverse'([], R, R).
'$reverse'([H|T], Done, R) :- '$reverse'(T, [H|Done], R).

length(L, N) :- var(N), !, '$count'(L, 0, N).
length(L, N) :- '$natural'(N), '$make'(N, L).

'$count'([], N, N) :- '$expect'(list).
'$count'([_|T], Seen, N) :- '$expect'(list), More is Seen + 1, '$count'(T, More, N).

'$make'(0, L) :- !, L = [], '$expect'(list).
'$make'(N, [_|T]) :- '$expect'(list), M is N - 1, '$make'(M, T).

numlist(Low, High, L) :- '$integer'(Low), '$integer'(High), Low =< High, '$numlist'(High, Low, [], L).

'$numlist'(N, Low, Done, L) :- N < Low, !, L = Done.
'$numlist'(N, Low, Done, L) :- M is N - 1, '$numlist'(M, Low, [N|Done], L).

nth0(N, L, X) :- '$nth'(N, 0, L, X).
nth1(N, L, X) :- '$nth'(N, 1, L, X).

'$nth'(N, First, L, X) :- var(N), !, '$place'(L, X, First, N).
'$nth'(N, First, L, X) :- '$natural'(N), Skip is N - First, Skip >= 0, '$skip'(Skip, L, X).

'$skip'(0, L, X) :- !, L = [X|_].
'$skip'(N, [_|T], X) :- M is N - 1, '$skip'(M, T, X).

'$place'([X|_], X, N, N).
'$place'([_|T], X, Here, N) :- Next is Here + 1, '$place'(T, X, Next, N).

last([H|T], X) :- '$last'(T, H, X).

'$last'([], X, X).
'$last'([H|T], _, X) :- '$last'(T, H, X).

sum_list(L, Sum) :- '$sum'(L, 0, Sum).
sumlist(L, Sum) :- '$sum'(L, 0, Sum).

'$sum'([], S, S) :- '$expect'(list).
'$sum'([H|T], S0, S) :- S1 is S0 + H, '$sum'(T, S1, S).

max_list([H|T], Max) :- '$expect'(list), '$max'(T, H, Max).
min_list([H|T], Min) :- '$expect'(list), '$min'(T, H, Min).

'$max'([], M, M) :- '$expect'(list).
'$max'([H|T], M0, M) :- M1 is max(M0, H), '$max'(T, M1, M).

'$min'([], M, M) :- '$expect'(list).
'$min'([H|T], M0, M) :- M1 is min(M0, H), '$min'(T, M1, M).

delete([], _, []).
delete([H|T], X, R) :- ( H \= X -> R = [H|S] ; R = S ), delete(T, X, S).

subtract([], _, []) :- '$expect'(list).
subtract([H|T], L, R) :- ( memberchk(H, L) -> R = S ; R = [H|S] ), subtract(T, L, S).

intersection([], _, []).
intersection([H|T], L, R) :- ( memberchk(H, L) -> R = [H|S] ; R = S ), intersection(T, L, S).

union(A, B, R) :- subtract(A, B, Own), append(Own, B, R).

subset([], _).
subset([H|T], L) :- memberchk(H, L), subset(T, L).

list_to_set([], []) :- '$expect'(list).
list_to_set([H|T], [H|R]) :- '$without'(T, [H], Others), list_to_set(Others, R).

'$without'([], _, []).
'$without'([H|T], Out, R) :- ( '$identical'(Out, H) -> R = S ; R = [H|S] ), '$without'(T, Out, S).

'$identical'([H|T], X) :- ( H == X -> true ; '$identical'(T, X) ).

permutation(L, P) :- is_list(L), !, '$permute'(L, P).
permutation(L, P) :- same_length(P, L), '$permute'(L, P).

'$permute'([], []).
'$permute'([H|T], [X|P]) :- '$select'(T, H, X, Rest), '$permute'(Rest, P).

same_length([], []) :- '$expect'(list).
same_length([_|A], [_|B]) :- same_length(A, B).

flatten(L, Flat) :- '$flatten'(L, [], All), Flat = All.

'$flatten'(V, Rest, All) :- var(V), !, All = [V|Rest].
'$flatten'([], Rest, All) :- !, All = Rest.
'$flatten'([H|T], Rest, All) :- !, '$flatten'(T, Rest, Later), '$flatten'(H, Later, All).
'$flatten'(X, Rest, [X|Rest]).

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Ps], [K|Ks], [V|Vs]) :- pairs_keys_values(Ps, Ks, Vs).
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

% Sorting: a stable merge sort, by the whole term, by its key, or by a predicate.

msort(L, Sorted) :- '$sort'(L, all, Sorted).
sort(L, Sorted) :- '$sort'(L, set, Sorted).
keysort(L, Sorted) :- '$sort'(L, key, Sorted).
predsort(P, L, Sorted) :- '$sort'(L, by(P), Sorted).

sort(Key, Order, L, Sorted) :- '$natural'(Key), '$sort'(L, on(Key, Order), Sorted).

'$sort'(L, How, Sorted) :- '$list'(L), '$count'(L, 0, N), '$sort'(N, L, _, How, S),
    Sorted = S, '$expect'(list).

'$sort'(0, L, Rest, _, S) :- !, Rest = L, S = [].
'$sort'(1, L, Rest, _, S) :- !, L = [X|Rest], S = [X].
'$sort'(N, L, Rest, How, S) :- A is N >> 1, B is N - A,
    '$sort'(A, L, Later, How, X), '$sort'(B, Later, Rest, How, Y), '$merge'(X, Y, How, S).

'$merge'([], Ys, _, Ys).
'$merge'([X|Xs], Ys, How, S) :- '$merge'(Ys, X, Xs, How, S).

'$merge'([], X, Xs, _, [X|Xs]).
'$merge'([Y|Ys], X, Xs, How, S) :- '$order'(How, O, X, Y), '$merge'(O, X, Xs, Y, Ys, How, S).

'$merge'(<, X, Xs, Y, Ys, How, [X|S]) :- '$merge'(Xs, [Y|Ys], How, S).
'$merge'(=, X, Xs, _, Ys, How, S) :- '$merge'(Ys, X, Xs, How, S).
'$merge'(>, X, Xs, Y, Ys, How, [Y|S]) :- '$merge'(Ys, X, Xs, How, S).

% = drops the second.
'$order'(set, O, X, Y) :- compare(O, X, Y).
'$order'(all, O, X, Y) :- ( X @=< Y -> O = (<) ; O = (>) ).
'$order'(key, O, X, Y) :- '$key'(X, J), '$key'(Y, K), '$order'(all, O, J, K).
'$order'(by(P), O, X, Y) :- call(P, O, X, Y), !.
'$order'(on(N, Order), O, X, Y) :-
    ( N =:= 0 -> J = X, K = Y ; arg(N, X, J), arg(N, Y, K) ), '$direction'(Order, O, J, K).

'$direction'(@<, O, J, K) :- '$expect'(option), '$order'(set, O, J, K).
'$direction'(@=<, O, J, K) :- '$order'(all, O, J, K).
'$direction'(@>, O, J, K) :- '$order'(set, O, K, J).
'$direction'(@>=, O, J, K) :- '$order'(all, O, K, J).

'$key'(Pair, Key) :- nonvar(Pair), Pair = K-_, !, Key = K.
'$key'(Pair, _) :- '$needs'('type error: a pair is needed, but this is ', Pair).

% Calling a goal for each element, and for all solutions

maplist(G, As) :- '$map'(As, G).
maplist(G, As, Bs) :- '$map'(As, Bs, G).
maplist(G, As, Bs, Cs) :- '$map'(As, Bs, Cs, G).

'$map'([], _).
'$map'([A|As], G) :- call(G, A), '$map'(As, G).

'$map'([], [], _).
'$map'([A|As], [B|Bs], G) :- call(G, A, B), '$map'(As, Bs, G).

'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), '$map'(As, Bs, Cs, G).

include(G, L, In) :- '$partition'(L, G, In, _).
exclude(G, L, Out) :- '$partition'(L, G, _, Out).
partition(G, L, In, Out) :- '$partition'(L, G, In, Out).

'$partition'([], _, [], []).
'$partition'([H|T], G, In, Out) :-
    ( call(G, H) -> In = [H|I], Out = O ; In = I, Out = [H|O] ), '$partition'(T, G, I, O).

foldl(G, L, V0, V) :- '$fold'(L, G, V0, V).

'$fold'([], _, V, V).
'$fold'([H|T], G, V0, V) :- call(G, H, V0, V1), '$fold'(T, G, V1, V).

findall(T, G, L, Tail) :- findall(T, G, All), append(All, Tail, L).

aggregate_all(count, G, N) :- '$expect'(option), findall(x, G, L), '$count'(L, 0, N).
aggregate_all(sum(E), G, S) :- '$expect'(option), findall(E, G, L), '$sum'(L, 0, S).
aggregate_all(max(E), G, M) :- findall(V, (G, V is E), L), max_list(L, M).
aggregate_all(min(E), G, M) :- findall(V, (G, V is E), L), min_list(L, M).
aggregate_all(bag(T), G, L) :- findall(T, G, L).
aggregate_all(set(T), G, S) :- findall(T, G, L), sort(L, S).

setof(T, G, Set) :- bagof(T, G, L), sort(L, Set).

bagof(T, G, L) :- '$bare'(G, T, Goal, Local), term_variables(Goal, All), term_variables(Local, Own),
    '$without'(All, Own, Free), '$bag'(Free, T, Goal, L).

'$bare'(G, T, Goal, Local) :- nonvar(G), G = V^Inner, !, '$bare'(Inner, V-T, Goal, Local).
'$bare'(G, T, G, T).

'$bag'([], T, G, L) :- findall(T, G, [X|Xs]), L = [X|Xs], '$expect'(list).
'$bag'([V|Vs], T, G, L) :- findall([V|Vs]-T, G, Pairs), keysort(Pairs, Sorted),
    '$groups'(Sorted, Groups), member([V|Vs]-L, Groups).

'$groups'([], []).
'$groups'([K-V|Pairs], [K-[V|Vs]|Groups]) :- '$group'(Pairs, K, Vs, Rest), '$groups'(Rest, Groups).

'$group'([J-V|Pairs], K, Vs, Rest) :- ground(K), J == K, !, Vs = [V|Ws], '$group'(Pairs, K, Ws, Rest).
'$group'(Pairs, K, Vs, Rest) :- ground(K), !, Vs = [], Rest = Pairs.
'$group'([], _, [], []).
'$group'([J-V|Pairs], K, Vs, Rest) :-
    ( J =@= K -> J = K, Vs = [V|Ws], Rest = Others ; Vs = Ws, Rest = [J-V|Others] ),
    '$group'(Pairs, K, Ws, Others).

% Output

writeln(T) :- write(T), nl.
display(T) :- write_canonical(T).
put_char(C) :- write(C), '$expect'(character).
put(E) :- Code is E, atom_codes(C, [Code]), write(C).
flush_output.
ttyflush.

tab(E) :- N is E, '$repeat'(N, ' ').

'$repeat'(N, _) :- N =< 0, !.
'$repeat'(N, Text) :- write(Text), M is N - 1, '$repeat'(M, Text).

format(Text) :- format(Text, []).

format(Text, Arguments) :-
    ( is_list(Text) -> atom_codes(Atom, Text) ; Atom = Text ), atom_codes(Atom, Codes),
    ( is_list(Arguments) -> '$format'(Codes, Arguments) ; '$format'(Codes, [Arguments]) ).

'$format'([], Rest) :- ( Rest == [] -> true ; '$error'('format/2 has too many arguments: ', Rest) ).
'$format'([0'~|Codes], Arguments) :- !, '$digits'(Codes, none, N, [C|Later]),
    ( '$directive'(C, N, Arguments, Rest) -> '$format'(Later, Rest)
    ; atom_codes(D, [0'~, C]), '$error'('format/2 lacks an argument for, or does not support, ', D) ).
'$format'([C|Codes], Arguments) :- put(C), '$format'(Codes, Arguments).

'$digits'([C|Codes], N0, N, Rest) :- C >= 0'0, C =< 0'9, !,
    ( N0 == none -> N1 is C - 0'0 ; N1 is 10 * N0 + C - 0'0 ), '$digits'(Codes, N1, N, Rest).
'$digits'([], _, _, _) :- '$error'('format/2 has nothing after ', ~).
'$digits'([C|Codes], N, N, [C|Codes]).

'$directive'(0'w, none, [X|Xs], Xs) :- write(X).
'$directive'(0'a, none, [X|Xs], Xs) :- write(X).
'$directive'(0'd, none, [X|Xs], Xs) :- '$integer'(X), write(X).
'$directive'(0'p, none, [X|Xs], Xs) :- writeq(X).
'$directive'(0'q, none, [X|Xs], Xs) :- writeq(X).
'$directive'(0's, none, [X|Xs], Xs) :- atom_codes(A, X), write(A).
'$directive'(0'c, none, [X|Xs], Xs) :- put(X).
'$directive'(0'i, none, [_|Xs], Xs).
'$directive'(0'~, none, Xs, Xs) :- write(~).
'$directive'(0'n, N, Xs, Xs) :- ( N == none -> nl ; '$repeat'(N, '\n') ).
'$directive'(0'f, N, [X|Xs], Xs) :- ( N == none -> '$fixed'(6, X) ; '$fixed'(N, X) ).

'$fixed'(Places, X) :- Scale is 10 ^ Places, Units is round(abs(X) * Scale),
    ( X < 0 -> write(-) ; true ), Whole is Units // Scale, write(Whole),
    ( Places =:= 0 -> true
    ; Padded is Units mod Scale + Scale, number_codes(Padded, [_|Digits]),
      atom_codes(Fraction, [0'.|Digits]), write(Fraction) ).

% What follows is reached by a goal built at run time only if its name stands in the program.

% Goals side by side: the answer that a stream has given, or a later one.

'$joined'([], _, X, X).
'$joined'('$answers'(_), _, X, X).
'$joined'('$answers'(_), Stream, _, Y) :- '$accept'(Stream, X, Rest), '$joined'(Rest, Rest, X, Y).

% The database. The compiler supplies '$load'/0, and adds to '$static'/1.

assert(Clause) :- '$add'(1, Clause).
assertz(Clause) :- '$add'(1, Clause).
asserta(Clause) :- '$add'(0, Clause).

'$add'(Place, Clause) :- '$parts'(Clause, Head, Given), '$changeable'(Head), '$goals'(Given, Body),
    '$insert'(Place, Head, Body).

'$parts'(C, _, _) :- var(C), !, '$needs'('type error: a goal is needed, but this is ', C).
'$parts'(_:C, Head, Body) :- !, '$parts'(C, Head, Body).
'$parts'((H :- B), Head, Body) :- !, '$head'(H, Head), Body = B.
'$parts'(H, Head, true) :- '$head'(H, Head).

'$head'(H, _) :- \+ callable(H), !, '$needs'('type error: a goal is needed, but this is ', H).
'$head'(_:H, Head) :- !, '$head'(H, Head).
'$head'(H, H).

'$changeable'(Head) :- '$static'(Head), !, functor(Head, Name, Arity),
    '$error'('permission error: only a dynamic predicate can be changed, and this is ', Name/Arity).
'$changeable'(_).

'$static'((_, _)).
'$static'((_ ; _)).
'$static'((_ -> _)).

'$goals'(G, Body) :- var(G), !, Body = call(G).
'$goals'((A, B), Body) :- !, Body = (X, Y), '$goals'(A, X), '$goals'(B, Y).
'$goals'((A ; B), Body) :- !, Body = (X ; Y), '$goals'(A, X), '$goals'(B, Y).
'$goals'((A -> B), Body) :- !, Body = (X -> Y), '$goals'(A, X), '$goals'(B, Y).
'$goals'(G, Body) :- callable(G), !, Body = G.
'$goals'(G, _) :- '$needs'('type error: a goal is needed, but this is ', G).

clause(H, Body) :- '$head'(H, Head), '$clause'(Head, Body, _).

retract(Clause) :- '$parts'(Clause, Head, Body), '$changeable'(Head), '$clause'(Head, Body, Found), '$erase'(Found).

retractall(H) :- '$head'(H, Head), '$changeable'(Head), ( '$clause'(Head, _, Found), '$erase'(Found), fail ; true ).

abolish(Name/Arity) :- !, functor(Head, Name, Arity), retractall(Head).
abolish(Other) :- '$needs'('type error: a predicate, as name/arity, is needed, but this is ', Other).

dynamic(_).

'$clause'(Head, Body, Found) :- '$cursor'(Head, Cursor, Now, _), '$clauses'(Cursor, Now, Head, Body, Found).

'$clauses'(Cursor, Now, Head, Body, Found) :- '$seek'(Cursor, Now, Head, First, Rest),
    '$clauses'(Rest, Rest, Now, First, Head, Body, Found).

'$clauses'([], _, _, First, Head, Body, First) :- '$recall'(First, Head, Body).
'$clauses'('$cursor'(_), _, _, First, Head, Body, First) :- '$recall'(First, Head, Body).
'$clauses'('$cursor'(_), Rest, Now, _, Head, Body, Found) :- '$clauses'(Rest, Now, Head, Body, Found).

% A goal of a predicate that is declared dynamic, and of one that exists only once it is asserted.
'$dynamic'(Goal) :- '$cursor'(Goal, Cursor, Now, Kind), '$dynamic'(Kind, Cursor, Now, Goal).

'$asserted'(Goal) :- callable(Goal), '$cursor'(Goal, Cursor, Now, Kind), Kind > 0, !, '$dynamic'(Kind, Cursor, Now, Goal).
'$asserted'(Goal) :- '$unknown'(Goal).

'$dynamic'(1, Cursor, Now, Goal) :- '$clauses'(Cursor, Now, Goal, _, _).
'$dynamic'(2, Cursor, Now, Goal) :- '$soft', '$clauses'(Cursor, Now, Goal, Body, _),
    '$mark'(Body, Marked, _), '$run'(Marked), '$leave'.

% Values under a key, which are clauses too.

nb_setval(Key, Value) :- retractall('$value'(Key, _)), '$insert'(0, '$value'(Key, Value), true).

nb_getval(Key, Value) :- '$clause'('$value'(Key, Found), _, _), !, Value = Found.
nb_getval(Key, _) :- '$needs'('existence error: nb_setval/2 has given no value to ', Key).

flag(Key, Old, New) :- ( '$clause'('$flag'(Key, Found), _, _) -> Old = Found ; Old = 0 ), Value is New,
    retractall('$flag'(Key, _)), '$insert'(0, '$flag'(Key, Value), true).

% The simulated machine's time and counts

statistics(Key, Value) :- nonvar(Key), '$meter'(Key, Meter, Form), !, '$gauge'(Meter, Now, Rise), '$reading'(Form, Now, Rise, Value).
statistics(Key, _) :- '$needs'('domain error: a key of statistics/2, such as runtime, inferences or cycles, is needed, but this is ', Key).

'$meter'(runtime, 0, both).
'$meter'(walltime, 0, both).
'$meter'(real_time, 0, coarse).
'$meter'(cputime, 0, seconds).
'$meter'(process_cputime, 0, seconds).
'$meter'(inferences, 1, plain).
'$meter'(cycles, 2, plain).

'$reading'(both, Now, Rise, [Now, Rise]).
'$reading'(coarse, Now, Rise, [Seconds, More]) :- Seconds is Now // 1000, More is Rise // 1000.
'$reading'(seconds, Now, _, Seconds) :- Seconds is Now / 1000.0.
'$reading'(plain, Now, _, Now).
