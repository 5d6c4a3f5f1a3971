// The standard's errors for an operand of the wrong kind. Each check looks only at words that the
// opcode has read in any case, so a correct call pays nothing for it.
#pragma once

#include <string_view>
#include <vector>

#include "isa/logic/terms.h"

namespace tyne::isa::logic {

/// Throws Trouble: an instantiation error if `term`, which is resolved, is a variable.
[[noreturn]] void refuse(Terms& terms, std::string_view error, std::string_view wanted, Word term);
[[noreturn]] void refuse(Terms& terms, Type wanted, Word term);

/// `key` is a resolved term or its functor. A structure may be a list, as far as can be told
/// without reading it. Only `Type::option` needs the relation.
bool may_be(const Memory& memory, Type type, Word key, const Relation* relation = nullptr);
void require(Terms& terms, Type type, Word term);
/// After a unification with a term of this type has failed: refuses the other, if it is not one.
void check_clash(Terms& terms, Type type, const Relation* relation = nullptr);

/// A list's elements and what ends it, all resolved.
struct Elements {
  std::vector<Word> all;
  Word end;
};
/// Refuses a term that is neither a list nor a partial one.
Elements elements_of(Terms& terms, Word list);

}  // namespace tyne::isa::logic
