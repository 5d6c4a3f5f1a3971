#include "sim/debugger/player.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace tyne::sim::debugger {

using base::Cycles;

Player::Player(const isa::Program& program, const base::Settings& settings, RunOptions options,
               std::string input, Output output)
    : program_(program),
      settings_(settings),
      options_(std::move(options)),
      input_(std::move(input)),
      output_(std::move(output)) {
  options_.sinks = {this};
  options_.selection = {};
  restart();
}

void Player::restart() {
  simulation_.reset();
  input_.clear();
  input_.seekg(0);
  ledger_.clear();
  pending_.clear();
  current_.reset();
  written_ = passed_ = firings_ = 0;
  interrupted_ = false;
  simulation_ = std::make_unique<Simulation>(
      program_, settings_, options_, input_, [this](std::string_view text) {
        written_ += text.size();
        if (written_ > shown_)
          output_(
              text.substr(text.size() - std::min<std::uint64_t>(text.size(), written_ - shown_)));
        shown_ = std::max(shown_, written_);
      });
}

void Player::record(const traces::Event& event) {
  if (event.kind == traces::EventKind::collect)
    return ledger_.note_collection(event.cycle, engine().collection().count());
  const isa::Firing firing = event.details != nullptr ? event.details->firing : isa::Firing{};
  pending_.push_back({event, firing, ledger_.note(event, firing)});
  if (skipping_) pass();
}

Happening Player::pass() {
  const Happening next = pending_.front();
  pending_.pop_front();
  ++passed_;
  if (next.event.kind == traces::EventKind::fire) {
    ++firings_;
    current_ = next;
  }
  return next;
}

bool Player::play(const std::function<bool(const Happening&)>& stops_at, Cycles until) {
  interrupted_ = false;
  while (true) {
    while (!pending_.empty()) {
      if (stops_at(pass())) return true;
    }
    const Cycles clock = engine().clock();
    if (simulation_->ended() || interrupted_ || clock >= until) return false;
    interrupted_ = !simulation_->advance(clock + base::one_cycle);
  }
}

void Player::skip(Cycles until) {
  while (!pending_.empty()) pass();
  skipping_ = true;
  interrupted_ = !simulation_->advance(until);
  skipping_ = false;
}

void Player::seek(const Position& position) {
  if (position < this->position()) restart();
  if (position.clock > engine().clock()) {
    skip(position.clock - base::one_cycle);
    interrupted_ = interrupted_ || !simulation_->advance(position.clock);
  }
  while (passed_ < position.happenings && !pending_.empty()) pass();
}

void Player::look_back(const std::function<void()>& look) {
  const Position here = position();
  const Cycles began = current_ ? current_->event.cycle : here.clock;
  // On the cycle engine a firing changes nothing in the cycle in which it begins.
  if (scene().timebase == traces::Timebase::cycle && here.clock <= began + base::one_cycle)
    return look();
  seek({began, std::numeric_limits<std::uint64_t>::max()});
  if (interrupted_) throw base::Error("interrupted while running again; 'where' shows the place");
  look();
  seek(here);
}

}  // namespace tyne::sim::debugger
