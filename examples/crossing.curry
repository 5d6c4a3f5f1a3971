-- A farmer must ferry a wolf, a goat and a cabbage across a river, one at a time. Each answer is a
-- way to do it that never returns to an earlier state.

data Bank = Near | Far
data Cargo = Alone | Wolf | Goat | Cabbage

other Near = Far
other Far = Near

-- The banks of the farmer, the wolf, the goat and the cabbage. Every rule that matches applies.
move (f, w, g, c) = (Alone, (other f, w, g, c))
move (f, w, g, c) | f == w = (Wolf, (other f, other w, g, c))
move (f, w, g, c) | f == g = (Goat, (other f, w, other g, c))
move (f, w, g, c) | f == c = (Cabbage, (other f, w, g, other c))

peaceful (f, w, g, c) = f == g || (w /= g && g /= c)

journey seen state
  | state == (Far, Far, Far, Far) = []
  | peaceful next && next `notElem` seen = cargo : journey (state : seen) next
  where (cargo, next) = move state

main = journey [] (Near, Near, Near, Near)

-- A function run backwards: --query 'halves "abab"'
halves whole | half ++ half =:= whole = half
  where half free
