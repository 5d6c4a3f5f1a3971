#include "compilers/combinators/layout.h"

#include <algorithm>
#include <map>

namespace tyne::compilers::combinators {
namespace {

using isa::Opcode;

class Layout {
 public:
  explicit Layout(const Terms& terms) : terms_(terms) {}

  isa::DraftProcedure run(TermId root) {
    code_.push_back({Opcode::halt, 0, {}, {terms_[root].position, ""}});
    const isa::Argument demand = new_node(root, "");
    code_[0].arguments.push_back(demand);
    for (std::size_t at = 1; at < code_.size(); ++at) fill(at, contents_[at - 1]);
    return {"", std::move(code_)};
  }

 private:
  isa::Reference new_node(TermId term, const std::string& label) {
    code_.push_back({Opcode::i, 0, {}, {terms_[term].position, label}, true, true});
    contents_.push_back(term);
    return {isa::Kind::prop, 0, static_cast<std::uint32_t>(code_.size() - 1)};
  }

  isa::Argument argument(TermId id, const std::string& label) {
    if (const auto* word = std::get_if<isa::Word>(&terms_[id].form)) return *word;
    const auto* global = std::get_if<GlobalId>(&terms_[id].form);
    if (global == nullptr) return new_node(id, label);
    if (!globals_.contains(*global)) {
      const Global& definition = terms_.globals[base::raw(*global)];
      globals_[*global] = new_node(definition.term, definition.name);
    }
    return globals_[*global];
  }

  /// An opcode and the arguments that fit in it are one instruction, as `apply` would make them.
  void fill(std::size_t at, TermId id) {
    Opcode opcode = Opcode::i;
    std::vector<TermId> arguments{id};
    if (const auto* outer = std::get_if<Application>(&terms_[id].form);
        outer != nullptr && terms_[outer->function].lacks == 0) {
      opcode = Opcode::apply;
      arguments = {outer->function, outer->argument};
    } else if (outer != nullptr || std::holds_alternative<Opcode>(terms_[id].form)) {
      arguments.clear();
      for (; outer != nullptr; outer = std::get_if<Application>(&terms_[id].form)) {
        arguments.insert(arguments.begin(), outer->argument);
        id = outer->function;
      }
      opcode = std::get<Opcode>(terms_[id].form);
    }
    code_[at].opcode = opcode;
    code_[at].origin.position = terms_[id].position;
    const std::string label = code_[at].origin.function = code_[at].origin.label;
    for (const TermId each : arguments) {
      const isa::Argument made = argument(each, label);
      code_[at].arguments.push_back(made);
    }
  }

  const Terms& terms_;
  std::vector<isa::Draft> code_;
  std::vector<TermId> contents_;  // of each instruction after the first
  std::map<GlobalId, isa::Reference> globals_;
};

}  // namespace

isa::DraftProcedure lay_out(const Terms& terms, TermId root) { return Layout(terms).run(root); }

}  // namespace tyne::compilers::combinators
