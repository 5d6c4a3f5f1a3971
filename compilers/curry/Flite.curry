-- What only F-lite has. This text follows Prelude.curry.

-- The Reduceron stores a character to its serial port.
st32 _ c k = emit c k
