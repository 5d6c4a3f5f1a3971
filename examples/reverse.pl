% Naive reverse, the usual measure of inferences: 496 of them for 30 elements. It has no
% alternatives, so more processors do not help.
naive([], []).
naive([First|Rest], Reversed) :- naive(Rest, Front), attach(Front, [First], Reversed).

attach([], Back, Back).
attach([First|Rest], Back, [First|Joined]) :- attach(Rest, Back, Joined).

?- numlist(1, 30, _Numbers), naive(_Numbers, Reversed).
