#include "compilers/prolog/builtins.h"

#include <span>

#include "isa/logic/variants.h"

namespace tyne::compilers::prolog {
namespace {

constexpr std::size_t most_call_arguments = 8;

}  // namespace

const std::map<Indicator, Primitive>& primitives() {
  static const auto table = [] {
    using enum isa::Opcode;
    std::map<Indicator, Primitive> known{{{"fail", 0}, {fail}},
                                         {{"false", 0}, {fail}},
                                         {{"halt", 0}, {stop}},
                                         {{"=", 2}, {unify}},
                                         {{"\\=", 2}, {differ}},
                                         {{"compare", 3}, {compare}},
                                         {{"<", 2}, {test_lt}},
                                         {{"=<", 2}, {test_le}},
                                         {{"=:=", 2}, {test_eq}},
                                         {{">=", 2}, {test_ge}},
                                         {{">", 2}, {test_gt}},
                                         {{"=\\=", 2}, {test_ne}},
                                         {{"plus", 3}, {relate_add}},
                                         {{"functor", 3}, {functor}},
                                         {{"arg", 3}, {arg}},
                                         {{"=..", 2}, {univ}},
                                         {{"copy_term", 2}, {copy}},
                                         {{"print", 1}, {write, "writeq"}},
                                         {{"$soft", 0}, {soft}},
                                         {{"$recommit", 0}, {recommit}},
                                         {{"$leave", 0}, {leave}},
                                         {{"$error", 2}, {error}},
                                         {{"$store", 2}, {store}},
                                         {{"$resume", 2}, {resume}},
                                         {{"$reply", 3}, {reply}},
                                         {{"$expect", 1}, {expect}},
                                         {{"throw", 1}, {isa::Opcode::raise}},
                                         {{"$trap", 0}, {trap}},
                                         {{"$caught", 1}, {caught}},
                                         {{"$insert", 3}, {insert_clause}},
                                         {{"$cursor", 4}, {open_cursor}},
                                         {{"$seek", 5}, {seek}},
                                         {{"$recall", 3}, {recall}},
                                         {{"$erase", 1}, {erase_clause}},
                                         {{"$gauge", 3}, {gauge}},
                                         {{"$offer", 1}, {offer}},
                                         {{"$linger", 0}, {linger}},
                                         {{"$accept", 3}, {isa::Opcode::accept}},
                                         {{"$number_chars", 3}, {codes, "$number_chars"}}};
    const auto family = [&](const auto& names, std::size_t arity, isa::Opcode opcode) {
      for (const std::string_view name : names) known[{std::string(name), arity}] = {opcode, name};
    };
    family(isa::logic::type_tests, 1, type);
    family(isa::logic::order_tests, 2, order);
    family(
        std::span(isa::logic::conversions).first(base::raw(isa::logic::Conversion::number_chars)),
        2, codes);
    family(isa::logic::styles, 1, write);
    return known;
  }();
  return table;
}

const std::set<Indicator>& rewritten() {
  static const auto table = [] {
    std::set<Indicator> all{{"true", 0},   {"otherwise", 0}, {"nl", 0},     {"is", 2},
                            {"\\+", 1},    {"not", 1},       {"once", 1},   {"ignore", 1},
                            {"forall", 2}, {"findall", 3},   {"phrase", 2}, {"phrase", 3},
                            {"catch", 3}};
    for (std::size_t arity = 1; arity <= most_call_arguments; ++arity) all.insert({"call", arity});
    return all;
  }();
  return table;
}

bool needs_mention(const Indicator& indicator) {
  static const std::set<std::string_view> names{
      "catch",   "throw",  "assert",  "asserta",   "assertz",   "retract", "retractall",
      "abolish", "clause", "dynamic", "nb_setval", "nb_getval", "flag",    "statistics"};
  return names.contains(indicator.name);
}

bool is_control(const Indicator& indicator) {
  static const std::set<Indicator> control{{",", 2},    {";", 2},   {"|", 2}, {"->", 2},
                                           {"*->", 2},  {"!", 0},   {"=", 2}, {"true", 0},
                                           {"fail", 0}, {"\\+", 1}, {":", 2}, {"call", 1}};
  return control.contains(indicator);
}

std::string_view why_unsupported(const Indicator& indicator) {
  static const std::map<std::string_view, std::set<std::string_view>> reasons{
      {"the database has only assert, retract, clause, flag, nb_setval and their nearest kin",
       {"recorda", "recordz", "recorded", "erase", "listing", "current_predicate",
        "predicate_property"}},
      {"branches run in parallel, so a term cannot be assigned to",
       {"b_setval", "b_getval", "setarg", "nb_setarg"}},
      {"the only clock is the simulated one of statistics/2", {"time", "get_time", "cputime"}},
      {"a pruned branch is not told so, and could not clean up",
       {"setup_call_cleanup", "call_cleanup"}},
      {"there is no input, and no stream but standard output",
       {"read", "read_term", "get", "get0", "get_char", "get_code", "see", "seen", "tell", "told",
        "open", "close"}},
      {"there is no coroutining", {"freeze", "dif", "when"}},
      {"there is no soft cut", {"*->"}},
      {"operators are declared by directives only", {"op", "current_op"}}};
  for (const auto& [reason, names] : reasons) {
    if (names.contains(indicator.name)) return reason;
  }
  return "";
}

const std::map<Indicator, Meta>& meta_predicates() {
  static const std::map<Indicator, Meta> table{
      {{"bagof", 3}, {1, 0}},   {{"setof", 3}, {1, 0}},     {{"aggregate_all", 3}, {1, 0}},
      {{"^", 2}, {1, 0}},       {{"findall", 4}, {1, 0}},   {{"maplist", 2}, {0, 1}},
      {{"maplist", 3}, {0, 2}}, {{"maplist", 4}, {0, 3}},   {{"include", 3}, {0, 1}},
      {{"exclude", 3}, {0, 1}}, {{"partition", 4}, {0, 1}}, {{"foldl", 4}, {0, 3}},
      {{"predsort", 3}, {0, 3}}};
  return table;
}

}  // namespace tyne::compilers::prolog
