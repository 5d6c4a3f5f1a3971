#include "compilers/lx/lx3/place.h"

#include <algorithm>
#include <set>

namespace tyne::compilers::lx {
namespace {

using base::raw;

/// A block has a higher number than those around it.
using BlockId = std::size_t;
using Blocks = std::set<BlockId>;

/// A chain of definitions could nest blocks as deep as it is long. Below this, values move up.
constexpr std::size_t max_depth = 256;
/// A value that may never end is copied into this many blocks rather than computed ahead of them.
constexpr std::size_t max_copies = 4;

class Placer {
 public:
  explicit Placer(const Function& function) : function_(function), uses_(function.values.size()) {}

  /// Users come before their operands here, so all of a value's uses are known when its turn comes.
  Block run() {
    nodes_.emplace_back();
    use(function_.result, 0);
    for (std::size_t i = uses_.size(); i-- > 0;) {
      const Value& value = function_.values[i];
      if (uses_[i].empty() || std::holds_alternative<Constant>(value.form) ||
          std::holds_alternative<Given>(value.form)) {
        continue;
      }
      for (const BlockId home : homes(value, uses_[i])) settle(static_cast<ValueId>(i), home);
    }
    return collect(0);
  }

 private:
  struct Node {
    BlockId parent = 0;
    std::size_t depth = 0;
    /// The block that runs exactly when this one does not.
    std::optional<BlockId> opposite;
    /// If it can run in many iterations, the block that holds its loop.
    std::optional<BlockId> outside;
    std::vector<std::pair<ValueId, std::vector<BlockId>>> steps;  // last first
  };

  void use(ValueId value, BlockId block) { uses_[raw(value)].insert(block); }

  BlockId add_block(BlockId parent, std::optional<BlockId> outside) {
    nodes_.push_back({parent, nodes_[parent].depth + 1, std::nullopt, outside, {}});
    return nodes_.size() - 1;
  }
  void oppose(BlockId a, BlockId b) {
    nodes_[a].opposite = b;
    nodes_[b].opposite = a;
  }

  /// The fewest blocks that run exactly when one of `blocks` does.
  [[nodiscard]] Blocks simplify(Blocks blocks) const {
    for (auto at = blocks.rbegin(); at != blocks.rend(); ++at) {
      const Node& node = nodes_[*at];
      if (node.opposite && blocks.contains(*node.opposite)) blocks.insert(node.parent);
    }
    Blocks outermost;
    for (const BlockId block : blocks) {
      bool covered = false;
      for (BlockId at = block; at != 0 && !covered;) {
        at = nodes_[at].parent;
        covered = blocks.contains(at);
      }
      if (!covered) outermost.insert(block);
    }
    return outermost;
  }

  [[nodiscard]] BlockId common_block(const Blocks& blocks) const {
    BlockId common = *blocks.begin();
    for (BlockId other : blocks) {
      while (common != other) {
        BlockId& inner = common > other ? common : other;
        inner = nodes_[inner].parent;
      }
    }
    return common;
  }

  /// A call leaves its loop only if the first iteration is sure to make it.
  [[nodiscard]] BlockId lift(const Value& value, BlockId block) const {
    const bool loop = std::holds_alternative<Loop>(value.form);
    while (nodes_[block].depth > (loop ? max_depth / 2 : max_depth)) block = nodes_[block].parent;
    const Node& node = nodes_[block];
    if (value.varies || !node.outside) return block;
    return !value.calls || node.parent == *node.outside ? *node.outside : block;
  }

  [[nodiscard]] Blocks homes(const Value& value, const Blocks& uses) const {
    Blocks lifted;
    for (const BlockId block : simplify(uses)) lifted.insert(lift(value, block));
    lifted = simplify(lifted);
    const bool copied = value.calls && lifted.size() <= max_copies;
    const bool settled =
        std::ranges::all_of(lifted, [&](BlockId b) { return lift(value, b) == b; });
    return copied && settled ? lifted : Blocks{lift(value, common_block(lifted))};
  }

  void settle(ValueId id, BlockId home) {
    std::vector<BlockId> inner;
    const auto use_all = [&](const std::vector<ValueId>& operands) {
      for (const ValueId operand : operands) use(operand, home);
    };
    std::visit(base::Overloaded{[&](const Primitive& primitive) { use_all(primitive.operands); },
                                [&](const Call& call) { use_all(call.arguments); },
                                [&](const Choice& choice) { inner = open(choice, home); },
                                [&](const Loop& loop) { inner = open(loop, home); },
                                [](const auto& /*needs no code*/) {}},
               function_[id].form);
    nodes_[home].steps.emplace_back(id, std::move(inner));
  }

  std::vector<BlockId> open(const Choice& choice, BlockId home) {
    const BlockId yes = add_block(home, nodes_[home].outside);
    const BlockId no = add_block(home, nodes_[home].outside);
    oppose(yes, no);
    use(choice.condition, home);
    use(choice.yes, yes);
    use(choice.no, no);
    return {yes, no};
  }

  std::vector<BlockId> open(const Loop& loop, BlockId home) {
    const BlockId every = add_block(home, home);
    const BlockId last = add_block(every, std::nullopt);
    const BlockId others = add_block(every, home);
    oppose(last, others);
    if (loop.shown) use(*loop.shown, every);
    if (loop.stop) use(*loop.stop, every);
    for (const ValueId feed : loop.feeds) use(feed, every);
    use(loop.result, last);
    for (const Circulator& circulator : loop.circulators) {
      use(circulator.first, home);
      use(circulator.next, others);
    }
    return {every, last, others};
  }

  [[nodiscard]] Block collect(BlockId id) const {
    Block block;
    for (const auto& [value, blocks] : nodes_[id].steps) {
      Step& step = block.emplace_back(Step{value, {}});
      for (const BlockId inner : blocks) step.blocks.push_back(collect(inner));
    }
    std::ranges::reverse(block);
    return block;
  }

  const Function& function_;
  std::vector<Blocks> uses_;  // of each value
  std::vector<Node> nodes_;
};

}  // namespace

Block place(const Function& function) { return Placer(function).run(); }

}  // namespace tyne::compilers::lx
