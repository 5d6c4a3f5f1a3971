// The program image: the contents of definition memory, with a source map.
#pragma once

#include <bitset>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "isa/atoms.h"
#include "isa/instruction.h"
#include "isa/logic/operators.h"

namespace tyne::isa {

namespace logic {
class Code;
}
struct Symbols;

/// Where an instruction came from.
struct Origin {
  base::Position position{};
  /// What it is for in the source's terms, such as a variable's name. May be empty.
  std::string label;
  /// Null for the program's own file.
  base::SourcePtr source{};
  /// Whether it is Tyne's code and not the user's.
  bool library = false;
  /// The function or predicate that it belongs to; if this is empty, its procedure.
  std::string function{};

  [[nodiscard]] Origin relabelled(std::string_view text) const {
    return {position, std::string(text), source, library, function};
  }
};

/// A history that `--input` supplies.
struct Input {
  std::string name;
  Kind kind = Kind::integer;
  base::Position position{};
  /// Whether each value is a list of that kind.
  bool list = false;
};

struct LogicDirectives {
  /// The number of variables in the question's record.
  std::uint32_t record = 0;
  /// Whether it behaves as Prolog does where the thesis differs: see docs/languages/assembly.md.
  bool prolog = false;
  bool indexing = false;
  /// Whether branches bind in variant stores, in place of copying down.
  bool variant = false;
  /// How many calls a branch may make while a cut could still prune it.
  std::uint32_t speculation = 0;
  /// In addition to the standard ones.
  std::vector<logic::OperatorDeclaration> operators;
  /// Whether a record is freed as soon as its last descendant has ended.
  bool counted = false;
};

inline constexpr std::uint32_t most_budget = 1'000'000;

/// What a program says about itself besides its code: the directives of the assembly.
struct Directives {
  std::vector<Input> inputs;
  /// The default of `--count`.
  std::optional<std::uint64_t> count;
  /// How many values must be printed for a run to have succeeded.
  std::uint64_t awaits = 0;
  /// Whether an overflow or a division by zero gives an error word, which faults only if its
  /// value is needed.
  bool defers_faults = false;
  /// The firings that a demand in a graph may spend before its answer is needed; 0 if none is made.
  std::uint32_t budget = 0;
  /// Of a logic listing.
  std::optional<LogicDirectives> logic;
  /// For a graph that prints Prolog's terms, in addition to the standard ones.
  std::vector<logic::OperatorDeclaration> operators{};
  /// The files that its source includes. The assembly needs none of them.
  std::vector<base::SourcePtr> included{};
};

struct Procedure {
  std::string name;
  Location start{};
  std::uint32_t size = 0;
};

class Program {
 public:
  /// Procedures start at multiples of this (Millichamp appendix 1.2).
  static constexpr std::uint32_t alignment = 500;

  Program(base::SourcePtr source, Directives directives, std::vector<Procedure> procedures,
          Atoms atoms);

  /// Fills the next location of the procedures, in order.
  void append(const Instruction& instruction, Origin origin);

  /// What the compiler found wrong in parts that never run.
  [[nodiscard]] const std::vector<base::Remark>& warnings() const { return warnings_; }
  void add_warnings(const std::vector<base::Remark>& more) {
    warnings_.insert(warnings_.end(), more.begin(), more.end());
  }

  void set_logic(std::shared_ptr<const logic::Code> code) { logic_ = std::move(code); }

  /// The places of the source's names. Only a linked program has them.
  [[nodiscard]] const Symbols& symbols() const { return *symbols_; }
  void set_symbols(std::shared_ptr<const Symbols> symbols) { symbols_ = std::move(symbols); }

  /// Whether it has opcodes of graph reduction.
  [[nodiscard]] bool is_graph() const { return is_graph_; }
  /// Whether the procedures after the main body hold the bodies of supercombinators.
  [[nodiscard]] bool has_bodies() const { return uses(Opcode::body); }
  /// Whether it is a logic listing whose last procedure is a graph.
  [[nodiscard]] bool is_hybrid() const { return is_graph_ && directives_.logic.has_value(); }
  /// Whether it makes variant stores.
  [[nodiscard]] bool forks() const {
    return uses(Opcode::search) || is_hybrid() || (directives_.logic && directives_.logic->variant);
  }
  /// Whether it prints its answers as it finds them.
  [[nodiscard]] bool answers_in_any_order() const {
    return directives_.logic || forks() || uses(Opcode::say);
  }
  /// Whether it has an opcode whose result depends, by design, on what happens first.
  [[nodiscard]] bool may_race() const {
    return uses(Opcode::commit_first) || uses(Opcode::attempt) || uses(Opcode::gauge);
  }
  [[nodiscard]] bool uses(Opcode opcode) const { return opcodes_[raw(opcode)]; }
  /// In a graph, whether the instruction is one of its nodes: they are collected singly, and hold
  /// their demands in the cell since their slots get rewritten.
  [[nodiscard]] bool is_node(const Instruction& instruction) const {
    return is_graph_ && instruction.retain && instruction.demands && !instruction.has_output();
  }
  /// Whether it is a node that is retained from the start, and so is the same in every store.
  [[nodiscard]] bool is_value(const Instruction& instruction) const {
    return is_node(instruction) && instruction.count == 0 && instruction.is_value();
  }
  [[nodiscard]] const Atoms& atoms() const { return atoms_; }
  /// The decoded clauses of a logic listing.
  [[nodiscard]] const logic::Code& logic() const { return *logic_; }
  [[nodiscard]] const base::SourcePtr& source() const { return source_; }
  [[nodiscard]] const Directives& directives() const { return directives_; }
  /// The main body is procedure 0.
  [[nodiscard]] const std::vector<Procedure>& procedures() const { return procedures_; }

  /// Numbers the instructions from 0, without gaps.
  [[nodiscard]] std::uint32_t index(Location location) const { return index_[raw(location)]; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(code_.size()); }
  /// The inverse of `index`.
  [[nodiscard]] Location location(std::uint32_t index) const { return code_[index].origin; }
  [[nodiscard]] bool contains(Location location) const {
    return raw(location) < index_.size() && index_[raw(location)] != gap;
  }
  // These need a location that the program contains.
  [[nodiscard]] const Instruction& at(Location location) const {
    return code_[index_[raw(location)]];
  }
  [[nodiscard]] const Origin& origin(Location location) const {
    return origins_[index_[raw(location)]];
  }
  [[nodiscard]] std::size_t procedure_of(Location location) const;
  [[nodiscard]] std::string function_of(Location location) const;
  /// Its line in the program's own file; 0 if it comes from elsewhere.
  [[nodiscard]] std::uint32_t line_of(Location location) const;
  [[nodiscard]] base::Remark remark(Location location, std::string text) const;
  /// "line 3: sum", safe inside a comment.
  [[nodiscard]] std::string whence(Location location) const;

  /// The instructions of the main body that need no token (Millichamp 4.5).
  [[nodiscard]] std::vector<Location> initial_instructions() const;
  /// The main process, and any other that an instruction names by number.
  [[nodiscard]] std::vector<ProcessId> named_processes() const;

 private:
  static constexpr std::uint32_t gap = 0xFFFFFFFF;

  base::SourcePtr source_;
  Directives directives_;
  std::vector<Procedure> procedures_;
  Atoms atoms_;
  bool is_graph_ = false;
  std::bitset<opcode_count> opcodes_;
  std::shared_ptr<const logic::Code> logic_;
  std::shared_ptr<const Symbols> symbols_;
  std::vector<std::uint32_t> index_;  // from a location into `code_` and `origins_`
  std::vector<Instruction> code_;
  std::vector<Origin> origins_;
  std::vector<base::Remark> warnings_;
};

}  // namespace tyne::isa
