#include "compilers/supercombinators/image.h"

namespace tyne::compilers::super {

using isa::Kind;
using isa::Opcode;

const Case* Job::selection() const {
  const auto* choice = tree->as<Case>();
  const Variable* subject = choice != nullptr ? choice->subject->as<Variable>() : nullptr;
  return subject != nullptr && has(frame.strict, *subject) &&
                 std::ranges::count(frame.direct, *subject) > 0
             ? choice
             : nullptr;
}

std::vector<isa::DraftProcedure> Image::run() && {
  const base::Position at = program.functions[0].position;
  procedures_[0].code.push_back({target.searches ? Opcode::search : Opcode::halt, 0, {}, {at, ""}});
  const isa::Reference result = node_of(FunctionId{0});
  procedures_[0].code[0].arguments.emplace_back(result);

  // Until all are written, a node knows its body by the number of the job.
  std::vector<std::uint32_t> starts;
  std::size_t length = 0;
  while (!unfilled_.empty() || starts.size() < jobs_.size()) {
    for (; !unfilled_.empty(); unfilled_.pop_front()) {
      const Function& constant = program[unfilled_.front()];
      fill(constants_.at(unfilled_.front()), constant.body, constant);
    }
    if (starts.size() == jobs_.size()) break;
    const Job& job = jobs_[starts.size()];
    const std::uint32_t number = procedure_named_.at(job.owner->name);
    std::vector<isa::Draft> code = std::move(procedures_[number].code);
    starts.push_back(static_cast<std::uint32_t>(code.size()));
    write_bodies(*this, job, number, code);
    isa::check_length(length += code.size() - starts.back(), program.source(), job.tree->position);
    procedures_[number].code = std::move(code);
    name_operands(job, starts.back(), procedures_[number]);
  }
  name_globals();
  for (isa::DraftProcedure& procedure : procedures_) {
    for (isa::Draft& draft : procedure.code) {
      if (!is_supercombinator(draft.opcode)) continue;
      auto& code = std::get<isa::Reference>(draft.arguments[0]);
      code.offset = starts[code.offset];
    }
  }
  return std::move(procedures_);
}

void Image::name_operands(const Job& job, std::uint32_t start,
                          isa::DraftProcedure& procedure) const {
  if (job.owner->library) return;
  const isa::Location body{start};
  unsigned number = job.frame.packed.empty() ? 2 : 3;
  for (const Variable each : job.frame.direct) {
    const isa::Slot place = isa::slot(number++);
    const auto names = program.names.find(each);
    if (names == program.names.end()) continue;
    for (const auto& [name, position] : names->second)
      procedure.symbols.push_back(
          {name, position, isa::Symbol::Home::operand, {{body, place}}, {body, body + 1}});
  }
}

void Image::name_globals() {
  for (std::uint32_t i = 0; i < program.functions.size(); ++i) {
    const Function& function = program.functions[i];
    if (function.global == nullptr || function.library || function.name.empty()) continue;
    isa::Symbol symbol{function.name, function.position};
    const auto* literal = function.body->as<isa::Word>();
    if (!function.parameters.empty()) {
      symbol.reason = function.global->afresh ? combinators::evaluated_afresh : "is a function";
    } else if (const auto found = constants_.find(FunctionId{i}); found != constants_.end()) {
      symbol.home = isa::Symbol::Home::node;
      symbol.places = {{isa::Location{found->second.offset}}};
    } else if (literal != nullptr) {
      symbol.home = isa::Symbol::Home::constant;
      symbol.value = *literal;
    } else {
      symbol.reason = "is never needed, so it was left out";
    }
    procedures_[0].symbols.push_back(std::move(symbol));
  }
}

Entry Image::schedule(Job job) {
  const std::string& name = job.owner->name;
  const auto [entry, is_new] =
      procedure_named_.try_emplace(name, static_cast<std::uint32_t>(procedures_.size()));
  if (is_new) {
    const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
    const bool readable = !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
                          std::ranges::all_of(name, is_plain);
    procedures_.push_back({readable ? name : "", {}});
  }
  jobs_.push_back(std::move(job));
  return {{Kind::sig, entry->second, static_cast<std::uint32_t>(jobs_.size() - 1)},
          jobs_.back().frame};
}

const Entry& Image::entry_of(FunctionId id) {
  if (const auto found = entries_.find(id); found != entries_.end()) return found->second;
  const Function& function = program[id];
  Variables first;
  if (const auto* choice = function.body->as<Case>()) {
    if (const auto* subject = choice->subject->as<Variable>()) first = {*subject};
  }
  const Frame frame = Frame::of(function.parameters, first, function.need.variables);
  return entries_[id] = schedule({&function, frame, function.body});
}

const Entry& Image::stage_of(FunctionId id, std::size_t given) {
  if (const auto found = stages_.find({id, given}); found != stages_.end()) return found->second;
  const Function& function = program[id];
  const std::size_t next = std::min(most_arguments - 1, function.parameters.size() - given);
  Frame frame;
  Call call{program.make(id, function.position), {}};
  for (std::size_t i = 0; i < given + next; ++i) {
    const Variable argument = program.new_variable();
    (i < given && given + next > most_arguments ? frame.packed : frame.direct).push_back(argument);
    call.arguments.push_back(program.make(argument, function.position));
  }
  Tree tree = program.make(std::move(call), function.position);
  program.find_free(tree);
  return stages_[{id, given}] = schedule({&function, frame, tree});
}

bool Image::is_static(Tree tree) {
  if (!tree->free.empty()) return false;
  if (tree->is_atom()) return true;
  if (const auto found = is_static_.find(tree); found != is_static_.end()) return found->second;
  bool is_value = tree->as<Operation>() != nullptr && tree->as<Operation>()->is_value();
  if (const auto* call = tree->as<Call>()) {
    const Function* callee = program.callee(*call);
    is_value = callee != nullptr && call->arguments.size() < callee->parameters.size() &&
               callee->parameters.size() <= most_arguments;
  }
  return is_static_[tree] = is_value && std::ranges::all_of(tree->children(), [&](Tree* child) {
                              return is_static(*child);
                            });
}

isa::Argument Image::static_argument(Tree tree, const Function& user) {
  if (const auto* word = tree->as<isa::Word>()) return *word;
  const auto* id = tree->as<FunctionId>();
  if (id != nullptr && program[*id].parameters.empty()) return node_of(*id);
  const isa::Reference place = new_node();
  fill(place, tree, user);
  return place;
}

isa::Reference Image::new_node() {
  std::vector<isa::Draft>& nodes = procedures_[0].code;
  nodes.emplace_back();
  return {Kind::prop, 0, static_cast<std::uint32_t>(nodes.size() - 1)};
}

isa::Reference Image::node_of(FunctionId constant) {
  const auto [entry, is_new] = constants_.try_emplace(constant);
  if (!is_new) return entry->second;
  unfilled_.push_back(constant);
  return entry->second = new_node();
}

void Image::fill(isa::Reference place, Tree tree, const Function& owner) {
  isa::Draft made = node(Opcode::i, owner, tree->position);
  std::vector<Tree> arguments{tree};
  const auto* call = tree->as<Call>();
  const auto* id = (call != nullptr ? call->function : tree)->as<FunctionId>();
  if (!is_static(tree)) {
    made.opcode = Opcode::sc1;
    made.arguments = {schedule({&owner, {}, tree, true}).code, isa::nil_word};
    arguments.clear();
  } else if (const auto* operation = tree->as<Operation>()) {
    made.opcode = operation->opcode;
    arguments = operation->operands;
  } else if (id != nullptr && !program[*id].parameters.empty()) {
    const bool staged = program[*id].parameters.size() > most_arguments;
    made = call_node(staged ? stage_of(*id, 0) : entry_of(*id), *id, owner, tree->position);
    arguments = call != nullptr ? call->arguments : std::vector<Tree>{};
  }
  for (Tree each : arguments) made.arguments.push_back(static_argument(each, owner));
  procedures_[0].code[place.offset] = std::move(made);
}

isa::Draft Image::node(Opcode opcode, const Function& owner, base::Position position) {
  return {opcode, 0, {}, {position, owner.name, nullptr, owner.library, owner.name}, true, true};
}

isa::Draft Image::call_node(const Entry& entry, FunctionId callee, const Function& caller,
                            base::Position position) {
  const Function& called = program[callee];
  isa::Draft made = called.library ? node(entry.frame.opcode(), caller, position)
                                   : node(entry.frame.opcode(), called, called.position);
  made.arguments = {entry.code};
  made.marked = entry.frame.marks();
  return made;
}

std::vector<isa::DraftProcedure> generate(Program& program, Target target) {
  return Image(program, target).run();
}

}  // namespace tyne::compilers::super
