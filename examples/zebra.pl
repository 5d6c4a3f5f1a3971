% The zebra puzzle: a row of five houses that is filled in by unification alone.
% A house is house(Colour, Nation, Pet, Drink, Smoke).
street(Houses) :-
    Houses = [house(_, norwegian, _, _, _), _, house(_, _, _, milk, _), _, _],
    member(house(red, english, _, _, _), Houses),
    member(house(_, spanish, dog, _, _), Houses),
    member(house(green, _, _, coffee, _), Houses),
    member(house(_, ukrainian, _, tea, _), Houses),
    left_of(house(ivory, _, _, _, _), house(green, _, _, _, _), Houses),
    member(house(_, _, snails, _, old_gold), Houses),
    member(house(yellow, _, _, _, kools), Houses),
    beside(house(_, _, _, _, chesterfield), house(_, _, fox, _, _), Houses),
    beside(house(_, _, _, _, kools), house(_, _, horse, _, _), Houses),
    member(house(_, _, _, juice, lucky_strike), Houses),
    member(house(_, japanese, _, _, parliament), Houses),
    beside(house(_, norwegian, _, _, _), house(blue, _, _, _, _), Houses).

left_of(A, B, [A, B|_]).
left_of(A, B, [_|Houses]) :- left_of(A, B, Houses).

beside(A, B, Houses) :- left_of(A, B, Houses) ; left_of(B, A, Houses).

owners(Zebra, Water) :-
    street(Houses),
    member(house(_, Zebra, zebra, _, _), Houses),
    member(house(_, Water, _, water, _), Houses).

?- owners(Zebra, Water).
