#include "compilers/lx/lx3/dependencies.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>

#include "compilers/lx/lx3/restrictions.h"

namespace tyne::compilers::lx {
namespace {

using base::raw;
using Role = Symbol::Role;

std::string name_of(const Checked& program, Aspect aspect) {
  static constexpr std::array prefixes{"first ", "", "next "};
  return prefixes[raw(aspect.attribute)] + program[aspect.symbol].name();
}

}  // namespace

Aspect aspect_of(const Checked& program, SymbolId symbol, Attribute attribute, bool at_start) {
  const bool first =
      at_start && attribute == Attribute::current && program[symbol].role == Role::global;
  return {symbol, first ? Attribute::first : attribute};
}

Dependencies::Dependencies(const Checked& program, const DemandedPart& demanded)
    : program_(program), vertices_(program.symbols.size() * 3), order_(program.scopes.size()) {
  std::vector<Aspect> all;
  for (std::size_t i = 0; i < program.symbols.size(); ++i) {
    const auto id = static_cast<SymbolId>(i);
    const auto entry = demanded.entries.find(id);
    const std::vector<Aspect> added =
        entry != demanded.entries.end() ? add_vertices(id, entry->second) : add_vertices(id);
    all.insert(all.end(), added.begin(), added.end());
  }
  for (const Aspect aspect : all) sort_from(aspect);
}

std::vector<Aspect> Dependencies::add_vertices(SymbolId id, const DemandedPart::Entry& entry) {
  std::vector<Aspect> both{{id, Attribute::current}, {id, Attribute::next}};
  for (const Aspect aspect : both) {
    Vertex& vertex = vertices_[aspect.index()];
    vertex.varies = true;
    for (const Fed& fed : entry.needs) {
      const Symbol& symbol = program_[fed.symbol];
      if (symbol.owner == program_[id].owner && symbol.role == Role::local)
        vertex.feeds.push_back({fed.symbol});
    }
  }
  return both;
}

std::vector<Aspect> Dependencies::add_vertices(SymbolId id) {
  const Symbol& symbol = program_[id];
  if (symbol.demanded) return {};
  const Aspect first{id, Attribute::first};
  const Aspect current{id, Attribute::current};
  const Aspect next{id, Attribute::next};
  if (symbol.role == Role::global) {
    vertices_[current.index()].varies = vertices_[next.index()].varies = true;
    return {first, current, next};
  }
  if (const Operation* fby = symbol.defined_by(Operator::fby)) {
    vertices_[first.index()].needs = reads(fby->operands[0], symbol.owner, true);
    vertices_[current.index()].varies = true;
    vertices_[next.index()].needs = reads(fby->operands[1], symbol.owner);
    return {first, current, next};
  }
  if (symbol.equation != nullptr) {
    vertices_[current.index()].needs = reads(symbol.equation->right, symbol.owner);
  } else if (symbol.clause && program_[*symbol.clause].parameters.empty()) {
    add_captures(*symbol.clause, symbol.owner, vertices_[current.index()].needs);
  } else {
    return {};
  }
  return {current};
}

std::vector<Aspect> Dependencies::reads(const Expression& expression, ScopeId scope,
                                        bool at_start) const {
  std::vector<Aspect> found;
  add_reads(expression, scope, at_start, found);
  return found;
}

void Dependencies::add_reads(const Expression& expression, ScopeId scope, bool at_start,
                             std::vector<Aspect>& found) const {
  Attribute attribute = Attribute::current;
  if (expression.as(Operator::first) != nullptr) attribute = Attribute::first;
  if (expression.as(Operator::next) != nullptr) attribute = Attribute::next;
  const Expression& inner = attribute == Attribute::current ? expression : expression.parts()[0];
  if (const auto* use = std::get_if<Use>(&inner.form)) {
    const Symbol& symbol = program_[use->symbol];
    if (symbol.clause && program_.is_called(use->symbol) &&
        (symbol.owner != scope || !use->arguments.empty())) {
      add_captures(*symbol.clause, scope, found);
    } else if (symbol.owner == scope && symbol.role != Role::parameter) {
      found.push_back(aspect_of(program_, use->symbol, attribute, at_start));
    }
  }
  for (const Expression& part : inner.parts()) add_reads(part, scope, at_start, found);
}

void Dependencies::add_captures(ScopeId callee, ScopeId scope, std::vector<Aspect>& found) const {
  for (const SymbolId id : program_[callee].captures) {
    if (program_[id].owner == scope && program_[id].role != Role::parameter) found.push_back({id});
  }
}

bool Dependencies::is_loop(Aspect aspect) const {
  const Symbol& symbol = program_[aspect.symbol];
  return !symbol.demanded && symbol.defined_by(Operator::asa) != nullptr;
}

std::vector<Aspect> Dependencies::reach(std::vector<Aspect> roots) const {
  std::vector<Aspect> reached;
  std::unordered_set<std::size_t> seen;
  while (!roots.empty()) {
    const Aspect aspect = roots.back();
    roots.pop_back();
    if (!seen.insert(aspect.index()).second) continue;
    reached.push_back(aspect);
    if (aspect.attribute == Attribute::first || is_loop(aspect)) continue;
    const Vertex& vertex = vertices_[aspect.index()];
    roots.insert(roots.end(), vertex.needs.begin(), vertex.needs.end());
    roots.insert(roots.end(), vertex.feeds.begin(), vertex.feeds.end());
    if (aspect.attribute == Attribute::current && !program_[aspect.symbol].demanded &&
        program_[aspect.symbol].defined_by(Operator::fby) != nullptr) {
      roots.push_back({aspect.symbol, Attribute::first});
      roots.push_back({aspect.symbol, Attribute::next});
    }
  }
  return reached;
}

std::vector<Aspect> Dependencies::loop_of(std::vector<Aspect> roots) const {
  std::vector<Aspect> members = reach(std::move(roots));
  std::ranges::sort(members, {}, [&](Aspect aspect) { return vertices_[aspect.index()].rank; });
  return members;
}

/// Depth first, with a stack of its own: a chain of definitions may be as long as the program.
void Dependencies::sort_from(Aspect root) {
  using Mark = Vertex::Mark;
  std::vector<Aspect> path;
  std::vector<std::vector<Aspect>> pending{{root}};
  while (!pending.back().empty() || !path.empty()) {
    if (pending.back().empty()) {
      place(path.back());
      path.pop_back();
      pending.pop_back();
      continue;
    }
    const Aspect aspect = pending.back().back();
    pending.back().pop_back();
    Vertex& vertex = vertices_[aspect.index()];
    if (vertex.mark == Mark::open) {
      refuse_cycle({std::ranges::find(path, aspect.index(), &Aspect::index), path.end()});
    }
    if (vertex.mark == Mark::done) continue;
    vertex.mark = Mark::open;
    path.push_back(aspect);
    pending.push_back(is_loop(aspect) ? reach(vertex.needs) : vertex.needs);
  }
}

void Dependencies::place(Aspect aspect) {
  Vertex& vertex = vertices_[aspect.index()];
  const Symbol& symbol = program_[aspect.symbol];
  vertex.mark = Vertex::Mark::done;
  vertex.rank = order_[raw(symbol.owner)].size();
  order_[raw(symbol.owner)].push_back(aspect);
  const auto varying =
      std::ranges::find_if(vertex.needs, [&](Aspect need) { return varies(need); });
  if (varying == vertex.needs.end() || is_loop(aspect)) return;
  if (aspect.attribute == Attribute::first) {
    throw NotLx3(
        program_.source, symbol.equation->right.parts()[0].position, 6,
        fmt::format("in LX3 the first operand of 'fby' must be quiescent, but '{}' changes "
                    "from one iteration to the next",
                    name_of(program_, *varying)));
  }
  vertex.varies = true;
}

void Dependencies::refuse_cycle(const std::vector<Aspect>& cycle) const {
  constexpr std::size_t longest = 8;
  std::string chain = name_of(program_, cycle[0]);
  for (std::size_t i = 1; i <= cycle.size() && i <= longest; ++i) {
    chain += (i == 1 ? " needs " : ", which needs ") + name_of(program_, cycle[i % cycle.size()]);
  }
  if (cycle.size() > longest) chain += ", and so on round";
  const bool future = std::ranges::any_of(
      cycle, [&](Aspect aspect) { return aspect.attribute == Attribute::next || is_loop(aspect); });
  throw NotLx3(program_.source, program_.definition(cycle[0].symbol).position, 5,
               fmt::format("'{}' depends on {}: {}", program_[cycle[0].symbol].name(),
                           future ? "its own future" : "itself, in a circular definition", chain));
}

}  // namespace tyne::compilers::lx
