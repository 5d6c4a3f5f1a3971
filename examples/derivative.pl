% Symbolic differentiation, tidied as it goes. Cuts make it deterministic.
derive(X, X, 1) :- !.
derive(C, _, 0) :- atomic(C), !.
derive(U + V, X, D) :- derive(U, X, DU), derive(V, X, DV), sum(DU, DV, D).
derive(U * V, X, D) :-
    derive(U, X, DU), derive(V, X, DV),
    product(DU, V, A), product(U, DV, B), sum(A, B, D).
derive(U ^ N, X, D) :-
    integer(N), M is N - 1, derive(U, X, DU),
    ( M =:= 1 -> Power = U ; Power = U ^ M ),
    product(N, Power, Outer), product(Outer, DU, D).
derive(sin(U), X, D) :- derive(U, X, DU), product(cos(U), DU, D).
derive(exp(U), X, D) :- derive(U, X, DU), product(exp(U), DU, D).

sum(0, B, B) :- !.
sum(A, 0, A) :- !.
sum(A, B, A + B).

product(A, B, 0) :- ( A == 0 ; B == 0 ), !.
product(1, B, B) :- !.
product(A, 1, A) :- !.
product(A, B, A * B).

?- derive(x ^ 3 + 5 * x * sin(x ^ 2) + exp(2 * x), x, D).
