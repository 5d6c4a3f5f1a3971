// From lines over terms to the instructions of one procedure.
#pragma once

#include <map>
#include <vector>

#include "compilers/prolog/body.h"
#include "isa/assembly/linker.h"

namespace tyne::compilers::prolog {

class Emitter {
 public:
  Emitter(const Forest& forest, Relations& relations, std::uint32_t number)
      : forest_(&forest), relations_(&relations), number_(number) {}

  /// The whole clause, from any `claus` to its end. Returns how many variables its record has.
  std::uint32_t add_clause(const std::vector<Line>& lines, const std::string& label);
  /// The clauses, and after them the structures that they refer to, and what they expect.
  /// How many instructions it has so far.
  [[nodiscard]] std::size_t size() const { return clauses_.size() + structures_.size(); }
  isa::DraftProcedure finish();

 private:
  isa::Argument argument(TermId id);
  /// `starts` has the place of each line, and then the end of the clause.
  void add_symbols(const std::vector<const Line*>& lines, const std::vector<isa::Location>& starts);
  void add_structures(const std::string& label);
  void append(std::vector<isa::Draft>& code, isa::Opcode opcode,
              const std::vector<isa::Argument>& arguments, Place place,
              const std::string& label) const;

  const Forest* forest_;
  Relations* relations_;
  std::uint32_t number_;
  std::vector<isa::Draft> clauses_;
  std::vector<isa::Draft> structures_;
  std::vector<isa::Draft> expectations_;
  /// Those that have a place among the structures but are not written yet.
  std::vector<TermId> pending_;
  std::uint32_t reserved_ = 0;
  std::map<TermId, std::uint32_t> variables_;
  std::vector<isa::Symbol> symbols_;
};

}  // namespace tyne::compilers::prolog
