#include "traces/critical_path.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace tyne::traces {

using base::raw;

void Trails::grow() {
  unused_tips_.push_back(static_cast<Trail>(tips_.size()));
  tips_.emplace_back();
}

void Trails::add_step() {
  if (steps_.size() >= fold_at_) fold();
  unused_steps_.push_back(static_cast<StepId>(steps_.size()));
  steps_.emplace_back();
}

/// Where no trail branches off, the order of the steps no longer matters, and those of one site
/// become one. So a run of any length takes no more room than the program has instructions.
void Trails::fold() {
  std::vector<bool> inner(steps_.size());
  for (const Step& step : steps_) {
    if (step.holders > 0 && steps_[step.before].holders == 1) inner[step.before] = true;
  }
  for (StepId id = root + 1; id < steps_.size(); ++id) {
    if (steps_[id].holders > 0 && !inner[id]) fold_run(id);
  }
  fold_at_ = std::max(least_to_fold, 2 * size());
}

void Trails::fold_run(StepId last) {
  StepId kept = seen_[raw(steps_[last].stage.site)] = last;
  for (StepId id = steps_[kept].before; steps_[id].holders == 1; id = steps_[kept].before) {
    Step& step = steps_[id];
    StepId& same = seen_[raw(step.stage.site)];
    if (same == root) {
      kept = same = id;
      continue;
    }
    steps_[same].stage.firings += step.stage.firings;
    steps_[same].stage.cycles += step.stage.cycles;
    steps_[kept].before = step.before;
    step.holders = 0;
    unused_steps_.push_back(id);
  }
  for (StepId id = last; id != steps_[kept].before; id = steps_[id].before) {
    seen_[raw(steps_[id].stage.site)] = root;
  }
}

void Trails::restart(Cycles from) {
  from_ = from;
  for (Step& step : steps_) step.stage = {step.stage.site, 0, Cycles{}};
  for (Tip& each : tips_) {
    each.by_leg = {};
    each.enabled = from;
  }
}

CriticalPath Trails::read(Cycles end) const {
  const Tip& last = tips_[raw(last_)];
  CriticalPath path;
  std::ranges::copy(last.by_leg, path.by_leg.begin());
  path.by_leg[raw(Leg::unfinished)] =
      end - std::accumulate(last.by_leg.begin(), last.by_leg.end(), from_);
  if (seen_.empty() || end == from_) return path;

  std::map<Site, CriticalPath::Stage> stages;
  stages[last.site] = {last.site, last_ == Trail{} ? 0U : 1U, end - last.enabled};
  for (StepId id = last.past; id != root; id = steps_[id].before) {
    const CriticalPath::Stage& stage = steps_[id].stage;
    CriticalPath::Stage& sum = stages[stage.site];
    sum = {stage.site, sum.firings + stage.firings, sum.cycles + stage.cycles};
  }
  for (const auto& [site, stage] : stages) {
    if (stage != CriticalPath::Stage{site, 0, Cycles{}}) path.by_site.push_back(stage);
  }
  return path;
}

}  // namespace tyne::traces
