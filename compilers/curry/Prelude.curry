-- The prelude of Curry and F-lite. No two rules of a function overlap, so they mean the same whether
-- the first applies or all do. primitives.cpp has the names that are opcodes.

infixr 9 .
infixl 9 !!
infixr 8 ^
infixl 7 *, /, `div`, `mod`, `quot`, `rem`, .&.
infixl 6 +, -
infixr 5 ++
infix  5 \\
infix  4 ==, /=, <, <=, >, >=, `elem`, `notElem`
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, $!!, `seq`, `par`, `pseq`

data Maybe a = Nothing | Just a
data Either a b = Left a | Right b
data Ordering = LT | EQ | GT

-- Functions

id x = x
const x _ = x
flip f x y = f y x
(f . g) x = f (g x)
f $ x = f x
f $! x = x `seq` f x
f $!! x = normal' x `seq` f x
curry f x y = f (x, y)
uncurry f p = f (fst p) (snd p)
on f g x y = f (g x) (g y)
until p f x = if p x then x else until p f (f x)
error text = blame' (normal' text) text
undefined = error "undefined"
show x = spell' (normal' x) x

-- What is sure to be needed runs side by side anyway.
par _ y = y
pseq x y = x `seq` y

-- Truth and order

otherwise = True

not True = False
not False = True

True && x = x
False && _ = False

True || _ = True
False || x = x

compare x y | x == y = EQ
            | x < y = LT
            | otherwise = GT

min x y = if x <= y then x else y
max x y = if x <= y then y else x

-- Numbers

x / y = toFloat x `quot` y
subtract x y = y - x
abs x = if x < 0 then negate x else x
signum x | x < 0 = -1
         | x == 0 = 0
         | otherwise = 1
even n = n `rem` 2 == 0
odd n = n `rem` 2 /= 0
divMod x y = (x `div` y, x `mod` y)
quotRem x y = (x `quot` y, x `rem` y)
gcd x y = if y == 0 then abs x else gcd y (x `rem` y)
lcm x y = if x == 0 || y == 0 then 0 else abs (x `quot` gcd x y * y)
fromIntegral n = n
fromInteger n = n
toInteger n = n

x ^ n | n < 0 = error "a negative exponent"
      | n == 0 = 1
      | n == 1 = x
      | even n = (x * x) ^ (n `quot` 2)
      | otherwise = x * (x * x) ^ (n `quot` 2)

x .&. y | x == 0 || y == -1 = x
        | y == 0 || x == -1 = y
        | otherwise = 2 * ((x `div` 2) .&. (y `div` 2)) + x `mod` 2 * (y `mod` 2)

-- Enumerations, of numbers and of characters

fromEnum x = ord x
succ x = if isCharacter' x then chr (ord x + 1) else x + 1
pred x = if isCharacter' x then chr (ord x - 1) else x - 1

enumFrom x = if isCharacter' x then map chr (upFrom' (ord x) 1) else upFrom' x 1
enumFromThen x y = if isCharacter' x then map chr (upFrom' (ord x) (ord y - ord x)) else upFrom' x (y - x)
enumFromTo x z = if isCharacter' x then map chr (upTo' (ord x) 1 (ord z)) else upTo' x 1 z
enumFromThenTo x y z
  | isCharacter' x = map chr (enumFromThenTo (ord x) (ord y) (ord z))
  | y >= x = upTo' x (y - x) z
  | otherwise = downTo' x (y - x) z

isCharacter' x = x /= ord x
upFrom' x step = x `seq` (x : upFrom' (x + step) step)
upTo' x step z = if x > z then [] else x : upTo' (x + step) step z
downTo' x step z = if x < z then [] else x : downTo' (x + step) step z

-- Characters

isDigit c = c >= '0' && c <= '9'
isUpper c = c >= 'A' && c <= 'Z'
isLower c = c >= 'a' && c <= 'z'
isAlpha c = isUpper c || isLower c
isAlphaNum c = isAlpha c || isDigit c
isSpace c = c == ' ' || c >= '\t' && c <= '\r'
toUpper c = if isLower c then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c
digitToInt c = if isDigit c then ord c - ord '0' else ord (toLower c) - ord 'a' + 10
intToDigit n = chr (if n < 10 then ord '0' + n else ord 'a' + n - 10)

-- Pairs, Maybe and Either

fst (x, _) = x
snd (_, y) = y

maybe none _ Nothing = none
maybe _ f (Just x) = f x

either f _ (Left x) = f x
either _ g (Right y) = g y

fromJust (Just x) = x
fromMaybe none m = maybe none id m
isJust Nothing = False
isJust (Just _) = True
isNothing m = not (isJust m)
catMaybes ms = [x | Just x <- ms]
mapMaybe f xs = catMaybes (map f xs)

-- Lists

head (x : _) = x
tail (_ : xs) = xs

last [x] = x
last (_ : y : ys) = last (y : ys)

init [_] = []
init (x : y : ys) = x : init (y : ys)

null [] = True
null (_ : _) = False

[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

length xs = count 0 xs
  where count n [] = n
        count n (_ : ys) = n `seq` count (n + 1) ys

(x : xs) !! n | n == 0 = x
              | n > 0 = xs !! (n - 1)

map _ [] = []
map f (x : xs) = f x : map f xs

filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs

foldl' _ z [] = z
foldl' f z (x : xs) = let y = f z x in y `seq` foldl' f y xs

foldl1 f (x : xs) = foldl f x xs

foldr1 _ [x] = x
foldr1 f (x : y : ys) = f x (foldr1 f (y : ys))

scanl f z xs = z : rest xs
  where rest [] = []
        rest (y : ys) = scanl f (f z y) ys

scanr _ z [] = [z]
scanr f z (x : xs) = let ys = scanr f z xs in f x (head ys) : ys

concat [] = []
concat (xs : xss) = xs ++ concat xss

concatMap _ [] = []
concatMap f (x : xs) = f x ++ concatMap f xs

reverse xs = onto [] xs
  where onto done [] = done
        onto done (y : ys) = onto (y : done) ys

and [] = True
and (x : xs) = x && and xs

or [] = False
or (x : xs) = x || or xs

all _ [] = True
all p (x : xs) = p x && all p xs

any _ [] = False
any p (x : xs) = p x || any p xs

elem _ [] = False
elem x (y : ys) = x == y || elem x ys

notElem x ys = not (elem x ys)

lookup _ [] = Nothing
lookup key ((k, value) : rest) = if key == k then Just value else lookup key rest

find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs

sum xs = add 0 xs
  where add total [] = total
        add total (y : ys) = total `seq` add (total + y) ys

product xs = foldl' (*) 1 xs
maximum (x : xs) = foldl' max x xs
minimum (x : xs) = foldl' min x xs

iterate f x = x : iterate f (f x)
repeat x = let xs = x : xs in xs
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x
cycle (x : xs) = let ys = x : (xs ++ ys) in ys

take n xs = if n <= 0 then [] else some xs
  where some [] = []
        some (y : ys) = y : take (n - 1) ys

drop n xs = if n <= 0 then xs else rest xs
  where rest [] = []
        rest (_ : ys) = drop (n - 1) ys

splitAt n xs = (take n xs, drop n xs)

takeWhile _ [] = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

dropWhile _ [] = []
dropWhile p (x : xs) = if p x then dropWhile p xs else x : xs

span _ [] = ([], [])
span p (x : xs) = if p x then (x : ys, zs) else ([], x : xs)
  where (ys, zs) = span p xs

break p xs = span (not . p) xs

partition _ [] = ([], [])
partition p (x : xs) = if p x then (x : ys, zs) else (ys, x : zs)
  where (ys, zs) = partition p xs

zipWith _ [] _ = []
zipWith _ (_ : _) [] = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

zip [] _ = []
zip (_ : _) [] = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

zipWith3 f xs ys zs = zipWith id (zipWith f xs ys) zs
zip3 xs ys zs = zipWith3 (,,) xs ys zs

unzip [] = ([], [])
unzip ((x, y) : rest) = (x : xs, y : ys)
  where (xs, ys) = unzip rest

unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = (x : xs, y : ys, z : zs)
  where (xs, ys, zs) = unzip3 rest

intersperse _ [] = []
intersperse between (x : xs) = x : concatMap (\y -> [between, y]) xs

intercalate between xss = concat (intersperse between xss)

tails xs = xs : if null xs then [] else tails (tail xs)
inits xs = [] : if null xs then [] else map (head xs :) (inits (tail xs))

transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : xs) : rows) = (x : [y | y : _ <- rows]) : transpose (xs : [ys | _ : ys <- rows])

isPrefixOf [] _ = True
isPrefixOf (_ : _) [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

nub [] = []
nub (x : xs) = x : nub (filter (/= x) xs)

delete _ [] = []
delete x (y : ys) = if x == y then ys else y : delete x ys

xs \\ ys = foldl (flip delete) xs ys
union xs ys = xs ++ (nub ys \\ xs)
intersect xs ys = filter (`elem` ys) xs

group [] = []
group (x : xs) = (x : same) : group others
  where (same, others) = span (== x) xs

insert x [] = [x]
insert x (y : ys) = if x <= y then x : y : ys else y : insert x ys

sort xs = mergeSort' (<=) xs

mergeSort' before xs = if n < 2 then xs else merge (mergeSort' before front) (mergeSort' before back)
  where n = length xs
        (front, back) = splitAt (n `quot` 2) xs
        merge [] zs = zs
        merge (y : ys) [] = y : ys
        merge (y : ys) (z : zs) = if before y z then y : merge ys (z : zs) else z : merge (y : ys) zs

-- Text

lines [] = []
lines (c : cs) = line : lines (drop 1 rest)
  where (line, rest) = break (== '\n') (c : cs)

words text = if null start then [] else word : words rest
  where start = dropWhile isSpace text
        (word, rest) = break isSpace start

unlines texts = concatMap (++ "\n") texts
unwords texts = intercalate " " texts
