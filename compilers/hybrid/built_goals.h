// Goals that a hybrid program builds at run time, and what they need to find a group's predicates.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "compilers/hybrid/pieces.h"
#include "compilers/prolog/database.h"

namespace tyne::compilers::hybrid {

/// How many arguments are added to argument `n` of this goal before it is called; nothing if it is
/// data.
std::optional<std::size_t> calls_argument(const prolog::Indicator& goal, std::size_t n);

/// The name under which a group's predicate stands among the file's.
std::string qualified(std::string_view group, std::string_view name);

/// The atoms that functions can make: their strings, the truth values and the names of groups.
std::set<std::string> names_from_functions(const Pieces& pieces);

struct GroupPredicate {
  std::string group;
  prolog::Indicator indicator;
};

/// The groups that define a predicate whose name the program can have in a term. Only in those need
/// a goal be looked up at run time. `goals` are the program's, besides the bodies of its clauses.
std::set<std::string> groups_named_in_terms(const prolog::Database& database,
                                            const prolog::Terms& goals,
                                            const std::vector<GroupPredicate>& predicates);

/// Adds `using` to the library, and the tables that it and `'$local'/4` read.
void add_group_tables(prolog::Database& database, const std::vector<GroupPredicate>& predicates);

}  // namespace tyne::compilers::hybrid
