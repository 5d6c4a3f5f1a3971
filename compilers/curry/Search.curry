-- What only Curry has. This text follows Prelude.curry.

infix  4 =:=
infixr 0 &, &>, ?, $#, $##

x ? _ = x
_ ? y = y

True &> x = x

success = True
failed = failed' ()
unknown = _
solve True = True
cond c x = c &> x

f $# x = f $! ensureNotFree x
f $## x = (x == x) `seq` f x
normalForm x = id $!! x

ensureSpine xs = rest (ensureNotFree xs)
  where rest [] = []
        rest (y : ys) = y : ensureSpine ys

anyOf (x : xs) = x ? anyOf xs
