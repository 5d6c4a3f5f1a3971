-- The runs of consecutive numbers from 1 to n whose sum is a multiple of n, each as its first
-- number and its length. The runs are found by running `++` backwards.
-- Stresses: narrowing and unification of logical variables.

main | before ++ (first : rest) ++ after =:= [1 .. size] && (first + sum rest) `mod` size == 0
     = (first, 1 + length rest)
  where before, first, rest, after free

size = if n `mod` 1 == 0 then n else error "the size n must be a whole number"
