% Proves that equivalence is associative over N propositions, by rewriting the claim to a tree of
% if(Test, Then, Else). Nearly every clause has a cut, and terms are taken apart generically.
:- op(700, xfy, <=>).

associative(N) :- chain(N, Right), chain(1, N, p(0), Left), rewrite(Left <=> Right, If), holds(If, [], []).

chain(0, p(0)) :- !.
chain(N, p(N) <=> Rest) :- M is N - 1, chain(M, Rest).

chain(I, N, Done, Done) :- I > N, !.
chain(I, N, Done, All) :- J is I + 1, chain(J, N, Done <=> p(I), All).

rewrite(Term, Term) :- atomic(Term), !.
rewrite(Term, Result) :-
    functor(Term, Name, Arity), functor(Inside, Name, Arity),
    rewrite_arguments(Arity, Term, Inside),
    ( rule(Inside, Next) -> rewrite(Next, Result) ; Result = Inside ), !.

rewrite_arguments(0, _, _) :- !.
rewrite_arguments(N, Term, Inside) :-
    arg(N, Term, Old), arg(N, Inside, New), rewrite(Old, New),
    M is N - 1, rewrite_arguments(M, Term, Inside).

rule(A <=> B, if(A, B, not(B))).
rule(not(A), if(A, false, true)).
rule(if(true, A, _), A).
rule(if(false, _, B), B).
rule(if(if(A, B, C), D, E), if(A, if(B, D, E), if(C, D, E))).

holds(true, _, _) :- !.
holds(if(Test, Then, _), True, False) :- member(Test, True), !, holds(Then, True, False).
holds(if(Test, _, Else), True, False) :- member(Test, False), !, holds(Else, True, False).
holds(if(Test, Then, Else), True, False) :- !,
    holds(Then, [Test|True], False), holds(Else, True, [Test|False]).
holds(Proposition, True, _) :- member(Proposition, True), !.

?- associative(3).
