// From an expression to the instructions of a body. What is sure to be needed starts at once, and
// sends its result as a data token; the rest become nodes, which wait for a demand.
#include <span>

#include <ranges>
#include "compilers/supercombinators/image.h"
#include "isa/body.h"

namespace tyne::compilers::super {
namespace {

using isa::Argument;
using isa::Draft;
using isa::Kind;
using isa::Opcode;
using isa::Reference;

/// A lazy expression with more nodes than this is built only when it is needed.
constexpr std::size_t most_lazy_nodes = 3;

enum class Timing : std::uint8_t { lazy, eager };

class BodyWriter {
 public:
  BodyWriter(Image& image, const Job& job, std::uint32_t procedure, std::vector<Draft>& code)
      : image_(image), program_(image.program), job_(job), procedure_(procedure), code_(code) {}

  /// Gives the place of the heading, which does not yet say when the body is chosen.
  std::uint32_t run(Tree tree, const std::vector<Variable>& fields) {
    const std::uint32_t heading = add_pseudo(Opcode::body, tree);
    const Frame& frame = job_.frame;
    const Reference pack = frame.packed.empty() ? Reference{} : next_parameter();
    for (const Variable each : frame.direct) places_[each] = next_parameter();
    parameters_ = static_cast<std::uint32_t>(frame.arguments());
    for (const Variable each : fields) places_[each] = next_parameter();
    unpack(pack, frame.packed, tree);
    const std::uint32_t root = reserve();
    if (is_shared(tree)) {
      code_[root] = with({argument(tree, Timing::lazy)}, node(Opcode::i, tree));
    } else {
      fill(root, tree, Timing::eager);
    }
    code_[heading].arguments.resize(isa::slot_count);
    code_[heading].arguments.front() = isa::Word::integer(std::ssize(code_) - heading - 1);
    if (job_.owner->library) code_[heading].arguments.back() = isa::Word::boolean(true);
    return heading;
  }

  [[nodiscard]] const Argument& place_of(Variable variable) const { return places_.at(variable); }

 private:
  Reference next_parameter() { return {Kind::pm, procedure_, parameters_++}; }
  [[nodiscard]] Draft node(Opcode opcode, Tree tree) const {
    return Image::node(opcode, *job_.owner, tree->position);
  }
  static Draft with(const std::vector<Argument>& arguments, Draft draft) {
    draft.arguments.insert(draft.arguments.end(), arguments.begin(), arguments.end());
    return draft;
  }
  std::uint32_t reserve() {
    code_.emplace_back();
    return static_cast<std::uint32_t>(code_.size() - 1);
  }
  std::uint32_t add_pseudo(Opcode opcode, Tree tree) {
    const std::uint32_t at = reserve();
    code_[at] = node(opcode, tree);
    code_[at].retain = code_[at].demands = false;
    return at;
  }

  static std::size_t in_first_node(std::span<const Variable> packed) {
    return packed.size() <= most_fields ? packed.size() : most_fields - 1;
  }

  /// As far as the last that `tree` uses.
  void unpack(Reference pack, std::span<const Variable> packed, Tree tree) {
    const auto is_used = [&](Variable each) { return has(tree->free, each); };
    const auto last = std::ranges::find_if(packed | std::views::reverse, is_used).base();
    while (packed.begin() < last) {
      code_[add_pseudo(Opcode::unpack, tree)].arguments = {pack};
      const std::size_t count = in_first_node(packed);
      for (const Variable each : packed.first(count)) places_[each] = next_parameter();
      packed = packed.subspan(count);
      if (!packed.empty()) pack = next_parameter();
    }
  }

  Argument pack(std::vector<Argument> parts, Tree tree) {
    while (true) {
      // Every node but the last has three, and the next node.
      const std::size_t from = parts.size() <= most_fields
                                   ? 0
                                   : (parts.size() - 2) / (most_fields - 1) * (most_fields - 1);
      const auto opcode = static_cast<Opcode>(raw(Opcode::con1) + parts.size() - from - 1);
      const std::uint32_t at = reserve();
      code_[at] = with({parts.begin() + static_cast<std::ptrdiff_t>(from), parts.end()},
                       with({isa::nil_word}, node(opcode, tree)));
      parts.resize(from);
      parts.emplace_back(Reference{Kind::prop, procedure_, at});
      if (from == 0) return parts[0];
    }
  }

  /// Whether it is better off as a node of the main body.
  bool is_shared(Tree tree) {
    return image_.is_static(tree) || (image_.target.shares && !job_.once && tree->free.empty());
  }

  bool is_value(Tree tree) {
    if (const auto* operation = tree->as<Operation>()) return operation->is_value();
    const auto* call = tree->as<Call>();
    const Function* callee = call != nullptr ? program_.callee(*call) : nullptr;
    return callee != nullptr && call->arguments.size() < callee->parameters.size();
  }

  /// Whether a `let` evaluates its variable first.
  bool is_strict(const Let& let) {
    return !let.recursive && has(let.body->need.variables, let.variables[0]) &&
           !is_value(let.values[0]) && !let.values[0]->is_atom();
  }

  /// Whether, as a lazy expression, it takes few nodes, of which none only serves another.
  bool is_small(Tree tree, std::size_t& room) {
    if (tree->is_atom() || is_shared(tree)) return true;
    if (room == 0 || tree->as<Let>() != nullptr) return false;
    --room;
    if (const auto* choice = tree->as<Case>()) return choice->subject->is_atom();
    const auto* call = tree->as<Call>();
    if (call == nullptr) {
      const Operation& operation = *tree->as<Operation>();
      return std::ranges::all_of(operation.operands, [&](Tree each) {
        return operation.is_value() ? is_small(each, room) : each->is_atom();
      });
    }
    const Function* callee = program_.callee(*call);
    const std::size_t taken = callee != nullptr ? callee->parameters.size() : 1;
    if (!call->function->is_atom() || call->arguments.size() > taken || taken > most_arguments)
      return false;
    for (std::size_t i = 0; i < call->arguments.size(); ++i) {
      const bool strict = callee != nullptr && has(callee->need.variables, callee->parameters[i]);
      if (strict ? !call->arguments[i]->is_atom() : !is_small(call->arguments[i], room))
        return false;
    }
    return true;
  }

  /// What stands for `tree` in a slot. An eager one is for a strict slot of what starts at once.
  Argument argument(Tree tree, Timing timing) {
    if (const auto* variable = tree->as<Variable>()) return place_of(*variable);
    if (is_shared(tree)) return image_.static_argument(tree, *job_.owner);
    const std::uint32_t at = reserve();
    if (timing == Timing::lazy) {
      fill_lazily(at, tree);
      return Reference{Kind::prop, procedure_, at};
    }
    const bool starts = fill(at, tree, Timing::eager);
    if (starts && isa::can_be_plain(code_[at].opcode) && !image_.target.searches &&
        !image_.target.speculates)
      code_[at].retain = code_[at].demands = false;
    return Reference{starts ? Kind::am : Kind::prop, procedure_, at};
  }

  void fill_lazily(std::uint32_t at, Tree tree) {
    std::size_t room = most_lazy_nodes;
    if (is_value(tree) || is_small(tree, room)) {
      fill(at, tree, Timing::lazy);
    } else {
      code_[at] = step({}, tree, Timing::lazy);
    }
    const Opcode opcode = code_[at].opcode;
    if (image_.target.speculates && !is_value(tree) &&
        (is_supercombinator(opcode) || opcode == Opcode::apply))
      code_[at].marked |= isa::early_mark;
  }

  /// Returns false if the instruction is a value.
  bool fill(std::uint32_t at, Tree tree, Timing timing) {
    for (const Let* let = tree->as<Let>(); let != nullptr && !is_strict(*let);
         let = tree->as<Let>()) {
      define(*let);
      tree = let->body;
    }
    Draft made;
    if (tree->is_atom()) {
      made = with({argument(tree, Timing::lazy)}, node(Opcode::i, tree));
    } else if (const auto* operation = tree->as<Operation>()) {
      made = node(operation->opcode, tree);
      for (std::size_t i = 0; i < operation->operands.size(); ++i)
        made.arguments.push_back(
            argument(operation->operands[i], operation->evaluates(i) ? timing : Timing::lazy));
    } else if (const auto* call = tree->as<Call>()) {
      made = application(tree, *call, timing);
    } else {
      made = evaluation(tree, timing);
    }
    code_[at] = std::move(made);
    return !is_value(tree);
  }

  void define(const Let& let) {
    if (!let.recursive) {
      places_[let.variables[0]] = argument(let.values[0], Timing::lazy);
      return;
    }
    const auto first = static_cast<std::uint32_t>(code_.size());
    for (const Variable each : let.variables)
      places_[each] = Reference{Kind::prop, procedure_, reserve()};
    for (std::uint32_t i = 0; i < let.values.size(); ++i) fill_lazily(first + i, let.values[i]);
  }

  Draft application(Tree tree, const Call& call, Timing timing) {
    const Function* callee = program_.callee(call);
    if (callee != nullptr && call.arguments.size() <= callee->parameters.size()) {
      const FunctionId id = *call.function->as<FunctionId>();
      const std::size_t wanted = callee->parameters.size();
      const bool whole = call.arguments.size() == wanted;
      const bool staged = !whole && wanted > most_arguments;
      const Entry entry = staged ? image_.stage_of(id, call.arguments.size()) : image_.entry_of(id);
      std::vector<Variable> parameters = staged ? entry.frame.packed : callee->parameters;
      if (staged)
        parameters.insert(parameters.end(), entry.frame.direct.begin(), entry.frame.direct.end());
      Given given;
      for (std::size_t i = 0; i < call.arguments.size(); ++i)
        given[parameters[i]] = call.arguments[i];
      return with(arguments(entry.frame, given, tree, whole ? timing : Timing::lazy, false),
                  image_.call_node(entry, id, *job_.owner, tree->position));
    }
    Tree function = call.function;
    if (call.arguments.size() > 1) {
      function = program_.make(Call{function, {call.arguments.begin(), call.arguments.end() - 1}},
                               tree->position);
      function->free = tree->free;
    }
    const Argument first = argument(function, timing);
    return with({first, argument(call.arguments.back(), Timing::lazy)}, node(Opcode::apply, tree));
  }

  /// The expression for each variable of a frame that is not in scope here.
  using Given = std::map<Variable, Tree>;

  /// Unless `in_scope`, they end before the first that is not given.
  std::vector<Argument> arguments(const Frame& frame, const Given& given, Tree tree, Timing timing,
                                  bool in_scope) {
    const auto one = [&](Variable variable, Timing when) {
      const auto found = given.find(variable);
      return found != given.end() ? argument(found->second, when) : place_of(variable);
    };
    std::vector<Argument> all;
    all.reserve(frame.packed.size());
    for (const Variable each : frame.packed) all.push_back(one(each, Timing::lazy));
    if (!all.empty()) all = {pack(std::move(all), tree)};
    for (const Variable each : frame.direct) {
      if (!in_scope && !given.contains(each)) break;
      all.push_back(one(each, has(frame.strict, each) ? timing : Timing::lazy));
    }
    if (in_scope && all.empty()) all.emplace_back(isa::nil_word);
    return all;
  }

  /// Of a strict `let` or a case: a node that awaits some values, side by side, and goes on with
  /// them.
  Draft evaluation(Tree tree, Timing timing) {
    Given first;
    const auto can_join = [&](Tree value) {
      return first.size() + 1 < most_arguments &&
             std::ranges::none_of(first,
                                  [&](const auto& each) { return has(value->free, each.first); });
    };
    for (const Let* let = tree->as<Let>();
         let != nullptr && is_strict(*let) && can_join(let->values[0]); let = tree->as<Let>()) {
      first[let->variables[0]] = let->values[0];
      tree = let->body;
    }
    auto* choice = tree->as<Case>();
    if (choice != nullptr && choice->subject->as<Variable>() == nullptr &&
        can_join(choice->subject)) {
      const Variable subject = program_.new_variable();
      first[subject] = std::exchange(choice->subject, program_.make(subject, tree->position));
      choice->subject->free = {subject};
      tree->free.clear();
      for (Tree* child : tree->children()) add_all(tree->free, (*child)->free);
      remove_all(tree->free, tree->binders());
    }
    return step(first, tree, timing);
  }

  /// A node for `tree`, with its free variables as arguments.
  Draft step(const Given& given, Tree tree, Timing timing) {
    Variables first;
    for (const auto& entry : given) first.push_back(entry.first);
    const auto* choice = tree->as<Case>();
    const Variable* subject = choice != nullptr ? choice->subject->as<Variable>() : nullptr;
    if (subject != nullptr && !given.contains(*subject) && first.size() + 1 < most_arguments)
      first.push_back(*subject);
    const Entry entry = image_.schedule(
        {job_.owner, Frame::of(tree->free, first, tree->need.variables), tree, job_.once});
    Draft made = with({entry.code}, node(entry.frame.opcode(), tree));
    made.marked = entry.frame.marks();
    return with(arguments(entry.frame, given, tree, timing, true), std::move(made));
  }

  Image& image_;
  Program& program_;
  const Job& job_;
  std::uint32_t procedure_;
  std::vector<Draft>& code_;
  std::uint32_t parameters_ = 0;
  std::unordered_map<Variable, Argument> places_;
};

}  // namespace

void write_bodies(Image& image, const Job& job, std::uint32_t number, std::vector<Draft>& code) {
  const Case* choice = job.selection();
  if (choice == nullptr) {
    BodyWriter(image, job, number, code).run(job.tree, {});
    return;
  }
  std::vector<Arm> arms = choice->arms;
  if (choice->otherwise != nullptr) arms.push_back({isa::Word::spare(), {}, choice->otherwise});
  for (const Arm& arm : arms) {
    BodyWriter writer(image, job, number, code);
    const std::uint32_t at = writer.run(arm.body, arm.fields);
    std::vector<Argument>& heading = code[at].arguments;
    heading[1] = writer.place_of(*choice->subject->as<Variable>());
    heading[2] = arm.tag;
    if (&arm != &arms.back())
      heading[3] = Reference{Kind::sig, number, static_cast<std::uint32_t>(code.size())};
    if (&arm == &arms.front() && choice->shapes != nullptr && image.target.searches)
      heading[4] = image.static_argument(choice->shapes, *job.owner);
  }
}

}  // namespace tyne::compilers::super
