#include "compilers/hybrid/functions.h"

#include <fmt/format.h>

#include <ranges>
#include <set>

#include "base/diagnostic.h"
#include "compilers/sasl/lower.h"
#include "compilers/sasl/parser.h"

namespace tyne::compilers::hybrid {
namespace {

using base::Position;
using isa::Opcode;
using isa::Word;
using sasl::Name;
using Tree = const sasl::Expression*;
using Variables = std::set<std::string>;

/// The chain of links from each group's name to the chain of its definitions.
constexpr const char* all_groups = "(groups)";

Variables variables_in(const ClauseText& text) {
  Variables names;
  for (const prolog::Lexeme& lexeme : text.lexemes) {
    if (lexeme.kind == prolog::Lexeme::Kind::variable && lexeme.text != "_" &&
        !lexeme.text.starts_with("_$"))
      names.insert(lexeme.text);
  }
  return names;
}

class Builder final : public sasl::Dialect {
 public:
  explicit Builder(const Pieces& pieces) : pieces_(pieces) { syntax_.source = pieces.source; }

  Functions run(Constants& constants, combinators::Terms& terms) {
    sasl::Where file{nil({}), definitions_of(pieces_.scopes.front())};
    Tree groups = nil({});
    for (const Scope& group : pieces_.scopes | std::views::drop(1) | std::views::reverse) {
      const Position at = group.start;
      file.definitions.push_back({name(group.name, at), {}, string(group.name, at)});
      groups = link(string(group.name, at), chain_of(group), groups, at);
    }
    add_main(file.definitions);
    file.definitions.push_back({name(all_groups, {}), {}, groups});
    syntax_.root = syntax_.make(std::move(file), {});
    check_uses_of_groups();

    const sasl::Names names = resolve(syntax_, false, constants);
    result_.mistakes = names.mistakes;
    for (const Tree entry : entries_)
      result_.parts.push_back(names.parts.at(names.bindings.at(entry)));
    for (Question& question : questions_) complete(question, names);
    result_.entries = lower_definitions(syntax_, names, terms, entries_);
    result_.atoms = std::move(syntax_.strings);
    return std::move(result_);
  }

 private:
  /// Which of a goal's variables are names in scope is known only when all has been parsed.
  struct Question {
    sasl::Expression* inputs = nullptr;
    std::vector<std::pair<std::string, Tree>> candidates;
    /// The goal's variables, where its expressions mention them.
    std::vector<Tree> mentions;
  };

  Tree goal(Position at) override {
    const ClauseText& text = pieces_.goals.at(at).text;
    const Variables variables = variables_in(text);
    Question question;
    for (const Position each : text.expressions) {
      const std::size_t first = syntax_.expressions.size();
      question.candidates.emplace_back(variable_for(each), expression(each));
      for (sasl::Expression* use : uses_of(variables, first)) {
        if (!std::exchange(std::get<Name>(use->form).optional, true))
          question.mentions.push_back(use);
      }
    }
    for (const std::string& variable : variables)
      question.candidates.emplace_back(variable, syntax_.make(Name{variable, true}, at));
    std::vector<Tree> all;
    all.reserve(question.candidates.size());
    for (const auto& candidate : question.candidates) all.push_back(candidate.second);
    question.inputs = syntax_.make(sasl::Operation{Opcode::term, {list(all, nil(at), at)}}, at);
    const auto number = static_cast<std::uint32_t>(questions_.size() + 1);
    result_.goals[at].number = number;
    return get(number, questions_.emplace_back(std::move(question)).inputs);
  }

  Tree in_group(Tree function, Tree group, Position at) override {
    wanted_.push_back(function);
    // A first link that matches nothing gives each search the place of this `using`.
    const auto find = [&](Tree chain, Tree key) {
      return syntax_.make(
          sasl::Call{link(syntax_.make(Word::integer(0), at), nil(at), chain, at), key}, at);
    };
    return find(find(name(all_groups, at), group), string(*function->name(), at));
  }

  void complete(Question& question, const sasl::Names& names) {
    for (const Tree mention : question.mentions) {
      if (names.bindings.contains(mention)) continue;
      throw base::Error(
          pieces_.source, mention->position,
          fmt::format("this expression is evaluated before the goal, when {} has no value; "
                      "move that part of the goal into a clause",
                      *mention->name()));
    }
    const Position at = question.inputs->position;
    std::vector<Tree> inputs;
    for (const auto& [variable, value] : question.candidates) {
      if (!variable.starts_with("_$") && !names.bindings.contains(value)) continue;
      inputs.push_back(value);
      result_.goals[at].variables.push_back(variable);
    }
    std::get<sasl::Operation>(question.inputs->form).operands = {list(inputs, nil(at), at)};
  }

  Tree expression(Position at) {
    return parse_expression({pieces_.source, pieces_.expressions.at(at)}, syntax_, *this);
  }

  /// Among the expressions that have been made since there were `first`.
  std::vector<sasl::Expression*> uses_of(const Variables& variables, std::size_t first) {
    std::vector<sasl::Expression*> uses;
    for (sasl::Expression& each : syntax_.expressions | std::views::drop(first)) {
      if (each.name() != nullptr && variables.contains(*each.name())) uses.push_back(&each);
    }
    return uses;
  }

  std::vector<sasl::Definition> definitions_of(const Scope& scope) {
    std::vector<sasl::Definition> all;
    all.reserve(scope.functions.size());
    for (const FunctionText& text : scope.functions)
      all.push_back(parse_definition({pieces_.source, text}, syntax_, *this));
    for (const ClauseText& clause : scope.clauses) {
      const Variables variables = clause.expressions.empty() ? Variables{} : variables_in(clause);
      for (const Position at : clause.expressions) {
        const std::size_t first = syntax_.expressions.size();
        const Tree value = expression(at);
        Variables used;
        for (const Tree use : uses_of(variables, first)) used.insert(*use->name());
        all.push_back(entry(value, used, at));
      }
    }
    return all;
  }

  /// The function that a clause applies to the list of its variables.
  sasl::Definition entry(Tree value, const Variables& variables, Position at) {
    result_.expressions[at] = {static_cast<std::uint32_t>(entries_.size()),
                               {variables.begin(), variables.end()}};
    std::vector<Tree> parameters;
    for (const std::string& variable : variables) parameters.push_back(name(variable, at));
    const std::string label = fmt::format("expression {}", entries_.size() + 1);
    return {entries_.emplace_back(name(label, at)),
            {list(parameters, name("_", at), at)},
            get(0, syntax_.make(sasl::Operation{Opcode::term, {value}}, at))};
  }

  void add_main(std::vector<sasl::Definition>& definitions) {
    const auto main = std::ranges::find_if(definitions, [](const sasl::Definition& each) {
      return each.left->name() != nullptr && *each.left->name() == "main";
    });
    if (main == definitions.end()) return;
    const Position at = *(result_.main = main->left->position);
    if (uses_of({"main"}, 0).size() > 1)
      return definitions.push_back(entry(name("main", at), {}, at));
    // As a local definition it is built for the call, and what it has consumed can be collected.
    *main = entry(syntax_.make(sasl::Where{name("main", at), {*main}}, at), {}, at);
  }

  Tree chain_of(const Scope& group) {
    sasl::Where where{string(group.name, group.start), definitions_of(group)};
    for (std::size_t i = group.functions.size(); i-- > 0;) {
      for (std::vector<Tree> parts{where.definitions[i].left}; !parts.empty();) {
        const Tree part = parts.back();
        parts.pop_back();
        if (const sasl::Operation* pair = part->pair())
          parts.insert(parts.end(), pair->operands.begin(), pair->operands.end());
        if (part->name() == nullptr || *part->name() == "_") continue;
        const Position at = part->position;
        where.body = link(string(*part->name(), at), name(*part->name(), at), where.body, at);
        offered_.insert(*part->name());
      }
    }
    return syntax_.make(std::move(where), group.start);
  }

  void check_uses_of_groups() const {
    for (const Tree function : wanted_) {
      const std::string& text = *function->name();
      if (offered_.contains(text)) continue;
      throw base::Error(pieces_.source, function->position,
                        fmt::format("no group defines '{}'{}", text,
                                    base::suggestion(text, {offered_.begin(), offered_.end()})));
    }
  }

  Tree nil(Position at) { return syntax_.make(isa::nil_word, at); }
  Tree name(const std::string& text, Position at) { return syntax_.make(Name{text}, at); }
  Tree string(const std::string& text, Position at) {
    return syntax_.make(Word::atom(syntax_.strings.intern(text)), at);
  }
  Tree list(const std::vector<Tree>& elements, Tree tail, Position at) {
    for (const Tree element : elements | std::views::reverse)
      tail = syntax_.make(sasl::Operation{Opcode::pair, {element, tail}}, at);
    return tail;
  }
  Tree link(Tree key, Tree definition, Tree next, Position at) {
    return syntax_.make(sasl::Operation{Opcode::link, {key, definition, next}}, at);
  }
  Tree get(std::uint32_t number, Tree term) {
    const Position at = term->position;
    return syntax_.make(
        sasl::Operation{Opcode::get, {syntax_.make(Word::integer(number), at), term}}, at);
  }

  const Pieces& pieces_;
  sasl::Syntax syntax_;
  Functions result_;
  std::vector<Question> questions_;
  std::vector<Tree> entries_;  // their left sides
  std::vector<Tree> wanted_;   // the names before a `using`
  std::set<std::string> offered_;
};

}  // namespace

Functions compile_functions(const Pieces& pieces, Constants& constants, combinators::Terms& terms) {
  return Builder(pieces).run(constants, terms);
}

}  // namespace tyne::compilers::hybrid
