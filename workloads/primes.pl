% The sum of the primes up to n: the numbers for which no divisor can be found.
% Stresses: many negations at once, each pruned by its first proof.

?- size(_N), findall(_P, (within(2, _N, _P), \+ has_divisor(_P, 2)), _Primes), sum_list(_Primes, Sum).

size(N) :- n(N), ( integer(N) -> true ; throw(the_size_must_be_a_whole_number(N)) ).

within(Lo, Hi, Lo) :- Lo =:= Hi.
within(Lo, Hi, X) :-
    Lo < Hi,
    Mid is (Lo + Hi) // 2,
    ( within(Lo, Mid, X) ; Next is Mid + 1, within(Next, Hi, X) ).

has_divisor(N, D) :- D * D =< N, ( N mod D =:= 0 ; Next is D + 1, has_divisor(N, Next) ).
