#include "compilers/combinators/layout.h"

#include <algorithm>
#include <map>

namespace tyne::compilers::combinators {
namespace {

using isa::Opcode;

class Layout {
 public:
  Layout(const Terms& terms, std::uint32_t procedure) : terms_(terms), procedure_(procedure) {}

  void add_start(Opcode start, TermId root) {
    code_.push_back({start, 0, {}, {terms_[root].position, ""}});
    const isa::Argument demand = new_node(root, "");
    code_[0].arguments.push_back(demand);
  }

  isa::Reference new_node(TermId term, const std::string& label) {
    unfilled_.emplace_back(code_.size(), term);
    code_.push_back({Opcode::i, 0, {}, {terms_[term].position, label}, true, true});
    return {isa::Kind::prop, procedure_, static_cast<std::uint32_t>(code_.size() - 1)};
  }

  /// A definition is laid out here, and not behind an `I`.
  void add_root(TermId root) {
    const auto* global = std::get_if<GlobalId>(&terms_[root].form);
    const Global definition =
        global != nullptr ? terms_.globals[base::raw(*global)] : Global{"", root};
    const isa::Reference node = new_node(definition.term, definition.name);
    if (global != nullptr) globals_.emplace(*global, node);
  }

  isa::DraftProcedure finish() {
    for (; !unfilled_.empty(); unfilled_.pop_front())
      fill(unfilled_.front().first, unfilled_.front().second);
    return {"", std::move(code_), symbols()};
  }

 private:
  [[nodiscard]] std::vector<isa::Symbol> symbols() const {
    std::vector<isa::Symbol> all = terms_.lost_locals(
        "is a local name, and bracket abstraction has removed it; "
        "compile.sasl.combinators=super keeps parameters");
    for (const auto& [id, node] : globals_) {
      const Global& global = terms_.globals[base::raw(id)];
      if (global.name.empty() || global.library) continue;
      const base::Position at = terms_[global.term].position;
      all.push_back(
          global.afresh
              ? isa::Symbol{.name = global.name, .position = at, .reason = evaluated_afresh}
              : isa::Symbol{
                    global.name, at, isa::Symbol::Home::node, {{isa::Location{node.offset}}}});
    }
    return all;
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
      code_[at].marked = terms_[id].blind;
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
  std::uint32_t procedure_;
  std::vector<isa::Draft> code_;
  std::deque<std::pair<std::size_t, TermId>> unfilled_;
  std::map<GlobalId, isa::Reference> globals_;
};

}  // namespace

isa::DraftProcedure lay_out(const Terms& terms, TermId root, Opcode start) {
  Layout layout(terms, 0);
  layout.add_start(start, root);
  return layout.finish();
}

isa::DraftProcedure lay_out(const Terms& terms, const std::vector<TermId>& roots,
                            std::uint32_t number) {
  Layout layout(terms, number);
  for (const TermId root : roots) layout.add_root(root);
  return layout.finish();
}

}  // namespace tyne::compilers::combinators
