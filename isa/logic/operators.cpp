#include "isa/logic/operators.h"

#include <sstream>

namespace tyne::isa::logic {

Operators::Operators(const std::vector<OperatorDeclaration>& declarations) {
  using enum Fixity;
  static const std::vector<OperatorDeclaration> standard{
      {1200, xfx, ":- --> =>"},
      {1200, fx, ":- ?-"},
      {1150, fx,
       "dynamic discontiguous initialization meta_predicate module_transparent multifile public "
       "volatile thread_local table"},
      {1105, xfy, "|"},
      {1100, xfy, ";"},
      {1050, xfy, "-> *->"},
      {1000, xfy, ","},
      {900, fy, "\\+"},
      {800, xfx, ":="},
      {700, xfx, R"(< = =.. =@= \=@= =:= =< == =\= > >= @< @=< @> @>= \= \== as is >:< :<)"},
      {600, xfy, ":"},
      {500, yfx, R"(+ - /\ \/)"},
      {400, yfx, "* / // mod rdiv << >> rem div xor"},
      {200, xfx, "**"},
      {200, xfy, "^"},
      {200, fy, "- + \\"},
      {1, fx, "$"}};
  for (const OperatorDeclaration& group : standard) {
    std::istringstream names(group.name);
    for (std::string name; names >> name;) declare({group.priority, group.fixity, name});
  }
  for (const OperatorDeclaration& declaration : declarations) declare(declaration);
}

void Operators::declare(const OperatorDeclaration& declaration) {
  const std::string_view form = fixity_names[static_cast<std::size_t>(declaration.fixity)];
  const auto below = [&](char side) { return declaration.priority - (side == 'y' ? 0 : 1); };
  OperatorUses& uses = uses_[declaration.name];
  Operator* use = &uses.infix;
  if (form.front() == 'f') use = &uses.prefix;
  if (form.back() == 'f') use = &uses.postfix;
  *use = {declaration.priority, below(form.front()), below(form.back())};
}

OperatorUses Operators::operator[](std::string_view name) const {
  const auto found = uses_.find(name);
  return found != uses_.end() ? found->second : OperatorUses{};
}

bool is_symbol_character(char32_t c) {
  return std::u32string_view(U"+-*/\\^<>=~:.?@#&$×÷").find(c) != std::u32string_view::npos;
}

bool is_name_character(char32_t c) {
  if (c < 0x80) return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || starts_variable(c);
  const bool punctuation = c < 0xC0 || (c >= 0x2000 && c <= 0x303F) || c == 0xFEFF || c == 0xFFFD;
  const bool ligature = c >= 0xFB00 && c <= 0xFB06;  // a PDF's "fi" would make another name
  return !punctuation && !ligature && !is_symbol_character(c);
}

bool starts_variable(char32_t c) {
  return c == '_' || (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7) ||
         (c >= 0x391 && c <= 0x3A9) || (c >= 0x400 && c <= 0x42F);
}

}  // namespace tyne::isa::logic
