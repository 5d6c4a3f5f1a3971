// A separable allocator (Dally and Towles, chapter 19): it matches inputs to outputs by two rows of
// round-robin arbiters.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/cycles.h"

namespace tyne::hw {

/// No two routers share an input or an output, so one allocator serves them all, and a router
/// without a bid costs nothing. The order of the bids decides nothing.
class Allocator {
 public:
  struct Bid {
    std::uint32_t input = 0;
    std::uint32_t output = 0;
    /// Tells apart the bids of one input for one output, which take turns too.
    std::uint32_t bidder = 0;
    /// The earliest wins; turns decide among equals.
    base::Cycles priority{};
  };

  Allocator(std::size_t size, bool inputs_first, std::uint32_t iterations)
      : arbiters_(size), inputs_first_(inputs_first), iterations_(iterations) {}

  void bid(const Bid& bid) { bids_.push_back(bid); }

  /// Calls `grant` with each bid that wins, and forgets them all.
  template <class Grant>
  void allocate(Grant grant) {
    for (std::uint32_t iteration = 1; !bids_.empty(); ++iteration) {
      inputs_first_ ? match<Side::input, Side::output>() : match<Side::output, Side::input>();
      for (const Bid& bid : winners_) {
        // As in iSLIP, a later iteration moves no turn, or a bid could lose for ever.
        if (iteration == 1) pass_turns(bid);
        grant(bid);
      }
      iteration < iterations_ ? drop_matched() : bids_.clear();
    }
  }

 private:
  enum class Side : std::uint8_t { input, output };

  /// Those of the input and of the output of one number. A turn is the number that comes first;
  /// subtraction wraps round, which puts the lower numbers last.
  struct Arbiters {
    std::uint32_t next_output = 0;
    std::uint32_t next_bidder = 0;
    std::uint32_t next_input = 0;
    /// While a row is choosing: one more than the index of the best bid so far.
    std::uint32_t best = 0;
  };

  template <Side side>
  [[nodiscard]] std::pair<base::Cycles, std::uint64_t> rank(const Bid& bid) const {
    const Arbiters& input = arbiters_[bid.input];
    const std::uint32_t wait = side == Side::input ? bid.output - input.next_output
                                                   : bid.input - arbiters_[bid.output].next_input;
    return {bid.priority, std::uint64_t{wait} << 32U | (bid.bidder - input.next_bidder)};
  }

  /// Each arbiter of the row keeps the best of its bids.
  template <Side side>
  void choose(const std::vector<Bid>& bids, std::vector<Bid>& kept) {
    const auto best_at = [this](const Bid& bid) -> std::uint32_t& {
      return arbiters_[side == Side::input ? bid.input : bid.output].best;
    };
    kept.clear();
    for (const Bid& bid : bids) {
      std::uint32_t& best = best_at(bid);
      if (best == 0) {
        kept.push_back(bid);
        best = static_cast<std::uint32_t>(kept.size());
      } else if (rank<side>(bid) < rank<side>(kept[best - 1])) {
        kept[best - 1] = bid;
      }
    }
    for (const Bid& bid : kept) best_at(bid) = 0;
  }

  template <Side first, Side second>
  void match() {
    choose<first>(bids_, chosen_);
    choose<second>(chosen_, winners_);
  }

  void pass_turns(const Bid& bid) {
    arbiters_[bid.input].next_output = bid.output + 1;
    arbiters_[bid.input].next_bidder = bid.bidder + 1;
    arbiters_[bid.output].next_input = bid.input + 1;
  }

  void drop_matched() {
    for (const auto side : {&Bid::input, &Bid::output}) {
      for (const Bid& bid : winners_) arbiters_[bid.*side].best = 1;
      std::erase_if(bids_, [&](const Bid& bid) { return arbiters_[bid.*side].best != 0; });
      for (const Bid& bid : winners_) arbiters_[bid.*side].best = 0;
    }
  }

  std::vector<Arbiters> arbiters_;
  bool inputs_first_;
  std::uint32_t iterations_;
  std::vector<Bid> bids_;
  std::vector<Bid> chosen_;
  std::vector<Bid> winners_;
};

}  // namespace tyne::hw
