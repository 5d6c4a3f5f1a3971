// The listing as it is being written: the nodes of the main body, and the bodies that are still to
// be written. Each function of the source has a procedure, for its bodies and those of its parts.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "compilers/supercombinators/frame.h"
#include "compilers/supercombinators/passes.h"

namespace tyne::compilers::super {

/// What a node of a supercombinator stands for.
struct Job {
  const Function* owner = nullptr;
  Frame frame;
  Tree tree = nullptr;
  /// Whether it runs at most once, being part of a constant.
  bool once = false;

  /// The case, if the node's own firing can choose the arm.
  [[nodiscard]] const Case* selection() const;
};

/// A node that lacks its arguments.
struct Entry {
  isa::Reference code;
  Frame frame;
};

class Image {
 public:
  Image(Program& its_program, Target its_target) : program(its_program), target(its_target) {}

  std::vector<isa::DraftProcedure> run() &&;

  /// Its bodies are written later.
  Entry schedule(Job job);
  const Entry& entry_of(FunctionId id);
  /// For a function that has too many parameters to gather its arguments in one node: what takes
  /// the next few, after `given`. Its frame starts with those.
  const Entry& stage_of(FunctionId id, std::size_t given);

  /// Whether it is a value with no variables, or names a constant.
  bool is_static(Tree tree);
  /// A literal, or a node of the main body. The tree has no variables.
  isa::Argument static_argument(Tree tree, const Function& user);

  /// With no arguments.
  static isa::Draft node(isa::Opcode opcode, const Function& owner, base::Position position);
  /// The same, for a call. The work of the user's function is its own, and the library's the
  /// caller's.
  isa::Draft call_node(const Entry& entry, FunctionId callee, const Function& caller,
                       base::Position position);

  Program& program;
  const Target target;

 private:
  isa::Reference new_node();
  void fill(isa::Reference place, Tree tree, const Function& owner);
  isa::Reference node_of(FunctionId constant);
  /// Of the job whose bodies are the last of this procedure.
  void name_operands(const Job& job, std::uint32_t start, isa::DraftProcedure& procedure) const;
  void name_globals();

  std::vector<isa::DraftProcedure> procedures_{1};
  std::map<std::string, std::uint32_t> procedure_named_;
  std::deque<Job> jobs_;
  std::unordered_map<FunctionId, Entry> entries_;
  std::map<std::pair<FunctionId, std::size_t>, Entry> stages_;
  std::unordered_map<FunctionId, isa::Reference> constants_;
  std::deque<FunctionId> unfilled_;
  std::unordered_map<Tree, bool> is_static_;
};

/// Appends the bodies of a job to the code of procedure `number`.
void write_bodies(Image& image, const Job& job, std::uint32_t number,
                  std::vector<isa::Draft>& code);

}  // namespace tyne::compilers::super
