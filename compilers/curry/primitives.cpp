#include "compilers/curry/primitives.h"

#include <algorithm>

#include "base/text.h"

namespace tyne::compilers::curry {

std::vector<Primitive> primitives(ccore::Dialect dialect) {
  using enum isa::Opcode;
  const bool logical = dialect == ccore::Dialect::curry;
  const auto orders = isa::Word::integer;
  std::vector<Primitive> table{{"+", add},
                               {"-", sub},
                               {"*", mul},
                               {"quot", div},
                               {"rem", rem},
                               {"div", floor_div},
                               {"mod", floor_mod},
                               {"negate", neg},
                               {"toFloat", to_real},
                               {"<", relate, orders(1)},
                               {"==", relate, orders(2)},
                               {"<=", relate, orders(3)},
                               {">", relate, orders(4)},
                               {"/=", relate, orders(5)},
                               {">=", relate, orders(6)},
                               {"ord", ord},
                               {"chr", logical ? chr : ord},
                               {"seq", seq},
                               {"normal'", normal},
                               {"spell'", spell, isa::Word::boolean(logical)},
                               {"blame'", blame}};
  if (logical) {
    table.insert(
        table.end(),
        {{"=:=", unite}, {"&", logical_and}, {"ensureNotFree", chnf}, {"failed'", failed}});
  } else {
    table.insert(table.end(), {{"emit", emit, isa::Word::boolean(true)},
                               {"emitInt", emit, isa::Word::boolean(false)}});
  }
  return table;
}

std::optional<std::string> refusal_of(std::string_view name) {
  const auto among = [&](std::string_view names) {
    return std::ranges::count(base::split(names, ' '), name) > 0;
  };
  if (among("print putStr putStrLn putChar getChar getLine getContents interact readFile writeFile "
            "appendFile "
            "return done >> >>= mapM mapM_ mapIO mapIO_ sequence sequence_ sequenceIO_ doSolve "
            "ld32")) {
    return "is for IO, which Tyne does not have; it prints the value of the goal";
  }
  if (among("read fmap <$> <*> pure mempty <> minBound maxBound toEnum"))
    return "needs type classes, which Tyne does not have";
  if (among("findall findfirst try solveAll once best browse allValues oneValue someValue "
            "getAllValues =:<="))
    return "is for encapsulated search or functional patterns, which Tyne does not have";
  if (among("? =:= & &> failed unknown success free"))
    return "is only for search, in a .curry file";
  if (among("emit emitInt")) return "is only for F-lite, in a .hs or .fl file";
  return std::nullopt;
}

}  // namespace tyne::compilers::curry
