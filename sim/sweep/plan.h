// An experiment's points, each resolved into all that a run needs.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "sim/engines/run.h"
#include "sim/sweep/experiment.h"

namespace tyne::sim::sweep {

/// With the digest of what it was read from.
template <class Content>
struct Digested {
  Content content;
  std::string digest;
};

struct Point {
  Config config;
  EngineKind engine = EngineKind::cycle;
  std::optional<std::uint64_t> count{};
  std::optional<hw::Traffic> traffic{};
  const Digested<isa::Program>* program = nullptr;
  const Digested<std::vector<History>>* histories = nullptr;
  const Digested<std::string>* input = nullptr;
  /// Whether a measured window may end the run before it has printed all.
  bool cut_short = false;
  /// What the answer depends on, if the program is determinate.
  std::string question{};
  /// A digest of that, the configuration and the engine, and of no path.
  std::string id{};
  /// Of the user's own parts, if its result depends on them.
  std::string build{};
};

class Plan {
 public:
  Plan(Experiment experiment, std::string version);

  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  [[nodiscard]] const std::string& version() const { return version_; }

  /// Each file is read once and each variant compiled once. Throws base::Error, which names the
  /// point.
  Point resolve(std::size_t point);
  /// Of all the points, which are thereby known to be sound.
  const std::vector<std::string>& ids();

  /// Of a point that has been resolved.
  [[nodiscard]] std::string build_of(const std::string& id) const {
    return builds_.contains(id) ? builds_.at(id) : "";
  }

  /// All that have been read.
  [[nodiscard]] std::vector<std::string> files() const;
  [[nodiscard]] const std::vector<base::Remark>& warnings() const { return warnings_; }

 private:
  struct Draft;

  void apply(const Setting& setting, Draft& draft);
  void apply_to_traffic(const Setting& setting, Point& point) const;
  Point complete(const ProgramEntry& entry, Draft& draft);
  const base::SourcePtr& source_of(const std::string& path, base::Position named_at);

  Experiment experiment_;
  std::string version_;
  std::vector<std::string> ids_;
  std::map<std::string, std::string> builds_;
  std::map<std::string, base::SourcePtr> sources_;
  std::map<std::pair<std::string, std::vector<std::string>>, GivenInputs> given_;
  std::map<std::pair<std::string, compilers::Options>, Digested<isa::Program>> programs_;
  std::map<std::pair<std::string, std::vector<std::string>>, Digested<std::vector<History>>>
      histories_;
  std::map<std::string, Digested<std::string>> inputs_;
  std::set<std::string> files_;
  std::vector<base::Remark> warnings_;
};

}  // namespace tyne::sim::sweep
