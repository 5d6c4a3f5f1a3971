% An ambiguous grammar: each reading of the sentence is an answer, and they are found in parallel.
sentence(s(Subject, Predicate)) --> noun_phrase(Subject), verb_phrase(Predicate).

noun_phrase(Phrase) --> [the, Noun], { noun(Noun) }, modifiers(Noun, Phrase).
verb_phrase(Phrase) --> [Verb], { verb(Verb) }, noun_phrase(Object), modifiers(Verb-Object, Phrase).

modifiers(Head, Head) --> [].
modifiers(Head, Phrase) -->
    [Preposition], { preposition(Preposition) }, noun_phrase(Object),
    { Modified =.. [Preposition, Head, Object] },
    modifiers(Modified, Phrase).

noun(pilot).  noun(barge).  noun(bridge).  noun(lamp).
verb(saw).
preposition(under).  preposition(with).

?- phrase(sentence(Tree), [the, pilot, saw, the, barge, under, the, bridge, with, the, lamp]).
