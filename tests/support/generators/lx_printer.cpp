// From a model to the text of its program.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/utility.h"
#include "tests/support/generators/lx_model.h"

namespace tyne::tests::lx {
namespace {

std::string source_of(const Term& term) {
  std::vector<std::string> parts;
  parts.reserve(term.parts.size());
  for (const Term& part : term.parts) parts.push_back(source_of(part));
  if (term.op == "literal") {
    const char* character = std::get_if<char>(&term.literal);
    return character != nullptr ? fmt::format("\"{}\"", *character) : text_of(term.literal);
  }
  if (term.op == "name" || (term.op == "call" && parts.empty())) return term.name;
  if (term.op == "call") return fmt::format("{}({})", term.name, fmt::join(parts, ", "));
  if (term.op == "if")
    return fmt::format("if {} then {} else {} eif", parts[0], parts[1], parts[2]);
  if (term.op == "asa" || term.op == "wvr" || term.op == "upon")
    return fmt::format("{0} {1} then {2} e{0}", term.op, parts[0], parts[1]);
  if (term.op == "fby") return fmt::format("{} fby {}", parts[0], parts[1]);
  if (term.op == "neg") return fmt::format("(-({}))", parts[0]);
  if (parts.size() == 1) return fmt::format("({} ({}))", term.op, parts[0]);
  return fmt::format("({} {} {})", parts[0], term.op, parts[1]);
}

std::string typed(const std::vector<Variable>& variables, std::string_view separator) {
  std::vector<std::string> all;
  all.reserve(variables.size());
  for (const Variable& variable : variables)
    all.push_back(variable.type + " " + variable.name + (variable.in_dd ? " in dd" : ""));
  return fmt::format("{}", fmt::join(all, separator));
}

std::string body_of(const Block& block) {
  std::string text = typed(block.locals, "; ") + ";\n";
  for (const auto& [name, term] : block.equations) text += name + " = " + source_of(term) + ";\n";
  for (const Block& clause : block.clauses) {
    text += "define " + clause.name;
    if (!clause.parameters.empty()) text += "(" + typed(clause.parameters, ", ") + ")";
    if (!clause.inherited.empty())
      text += fmt::format(" using {}", fmt::join(clause.inherited, ", "));
    const std::vector<std::string> frozen = clause.frozen.value_or(std::vector<std::string>{"all"});
    if (!frozen.empty()) text += fmt::format(" freezing {}", fmt::join(frozen, ", "));
    text += ";\n" + body_of(clause) + "edefine;\n";
  }
  return text;
}

}  // namespace

std::string text_of(const Datum& datum) {
  std::string text = std::visit(
      base::Overloaded{[](const List& list) { return fmt::format("[{}]", fmt::join(list, ",")); },
                       [](auto value) { return fmt::format("{}", value); }},
      datum);
  if (std::holds_alternative<double>(datum) && text.find('.') == std::string::npos) {
    text.insert(std::min(text.find('e'), text.size()), ".0");
  }
  return text;
}

std::string source_of(const Model& model) {
  const Block& main = model.main;
  return fmt::format("prog Generated{}{};\n{}eprog\n", main.parameters.empty() ? "" : " global ",
                     typed(main.parameters, ", "), body_of(main));
}

std::vector<std::string> inputs_of(const Model& model) {
  std::vector<std::string> inputs;
  for (const auto& [name, history] : model.histories) {
    std::string& input = inputs.emplace_back(name + "=");
    for (const Datum& datum : history) input += text_of(datum) + ",";
  }
  return inputs;
}

}  // namespace tyne::tests::lx
