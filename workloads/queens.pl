% Counts the ways to place n queens so that none attacks another.
% Stresses: or-parallel search, with long records to copy down.

?- n(_N), findall(placed, solution(_N), _All), length(_All, Ways).

solution(N) :- N >= 1, !, numlist(1, N, Rows), place(Rows, []).
solution(N) :- throw(the_size_must_be_at_least_1(N)).

place([], _).
place(Rows, Placed) :- select(Row, Rows, Rest), safe(Placed, Row, 1), place(Rest, [Row|Placed]).

safe([], _, _).
safe([Other|Others], Row, Distance) :-
    abs(Other - Row) =\= Distance,
    Further is Distance + 1,
    safe(Others, Row, Further).
