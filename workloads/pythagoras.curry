-- The right triangles with whole sides of at most n, each as (a, b, c) with a < b.
-- Stresses: wide, shallow choice, in which nearly every store fails at once.

main | a * a + b * b == c * c = (a, b, c)
  where c = within 1 size
        b = within 1 (c - 1)
        a = within 1 (b - 1)

within lo hi
  | lo == hi = lo
  | lo < hi  = within lo mid ? within (mid + 1) hi
  where mid = (lo + hi) `div` 2

size = if n `mod` 1 == 0 then n else error "the size n must be a whole number"
