// An experiment as its file describes it. docs/experiments.md has the format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <map>
#include "sim/config/config.h"
#include "sim/config/json_tree.h"

namespace tyne::sim::sweep {

inline constexpr unsigned experiment_format = 1;
inline constexpr std::size_t most_points = 1'000'000;

/// Its key is one of the configuration, or `config`, `engine`, `query`, `count`, `stdin`,
/// `input.NAME` or `traffic.FIELD`.
using Setting = JsonValue;
using Settings = std::vector<Setting>;

struct ProgramEntry {
  std::string name;
  std::string path;
  base::Position position{};
  Settings settings{};
  /// By default, what its language and its opcodes suggest.
  std::optional<bool> determinate{};
};

/// Keys that move together.
struct Axis {
  std::vector<std::string> keys;
  /// For each step, a setting of each key.
  std::vector<Settings> steps{};
};

/// The programs are dimension 0, and the axes follow.
using Dimension = std::size_t;
/// A step in each dimension.
using Coordinates = std::vector<std::size_t>;
/// A step in some of them.
using Constraint = std::vector<std::optional<std::size_t>>;

struct SlurmOptions {
  /// For sbatch, as in `--partition=short`.
  std::vector<std::string> arguments;
  std::uint64_t points_per_task = 1;
};

/// So that each value has one name: 1e3 and "1000" are 1000, and " Mesh" is mesh.
Setting named_once(Setting setting);

struct Experiment {
  base::SourcePtr source;
  std::string title{};
  std::string description{};
  /// What the points start from, by the value of the swept key `config`; or the one, under "".
  std::map<std::string, LoadedConfig> machines{};
  Settings settings{};
  /// If so, it has one entry in `programs`, with no path.
  bool traffic = false;
  std::vector<ProgramEntry> programs{};
  std::vector<Axis> axes{};
  Constraint baseline{};
  /// For one point, on the host.
  std::optional<double> timeout{};
  /// Further columns: each key names one, and its text is a path in the statistics or a formula.
  Settings figures{};
  /// As written; plot_plan.h makes sense of them.
  std::optional<JsonValue> plots{};
  SlurmOptions slurm{};

  [[nodiscard]] std::size_t dimensions() const { return axes.size() + 1; }
  [[nodiscard]] std::size_t steps(Dimension d) const {
    return d == 0 ? programs.size() : axes[d - 1].steps.size();
  }
  /// The last dimension moves fastest.
  [[nodiscard]] std::size_t points() const;
  [[nodiscard]] Coordinates coordinates(std::size_t point) const;
  [[nodiscard]] std::size_t point(const Coordinates& coordinates) const;

  [[nodiscard]] const Config& machine(const Coordinates& at) const;

  /// Of a swept key, or of `program`.
  [[nodiscard]] std::optional<Dimension> dimension_of(const std::string& key) const;
  /// That of `seed`, if it moves alone.
  [[nodiscard]] std::optional<Dimension> seeds() const;
  /// Whether its steps are other programs or inputs, rather than other ways to run one.
  [[nodiscard]] bool changes_question(Dimension d) const;
  /// All the dimensions but that of the seeds.
  [[nodiscard]] std::vector<Dimension> unseeded() const;
  /// The point there for each seed, or for the one that it fixes. Any other dimension that it
  /// leaves open is at its first step.
  [[nodiscard]] std::vector<std::size_t> seeds_at(const Constraint& at) const;
  /// With the baseline's steps, but its own seeds.
  [[nodiscard]] Constraint baseline_of(Constraint at) const;
  /// `program`, and then the swept keys.
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] const std::string& value(const std::string& key, std::size_t step) const;
  /// Those of the dimensions that it fixes, and their values.
  [[nodiscard]] std::vector<std::string> keys_in(const Constraint& at) const;
  [[nodiscard]] std::vector<std::string> values_in(const Constraint& at) const;
  /// "processors.count=4", or a program's name.
  [[nodiscard]] std::string label(Dimension d, std::size_t step) const;
  [[nodiscard]] std::string label(std::size_t point) const;
  [[nodiscard]] std::string label(const Constraint& at) const;
  /// A path in the file is relative to it, or else to the installation.
  [[nodiscard]] std::string path_of(const std::string& written) const;

  // These throw base::Error, at the place in the file.
  [[noreturn]] void refuse(const JsonValue& at, const std::string& text) const;
  [[nodiscard]] Dimension dimension_named(const JsonValue& at, const std::string& key) const;
  /// From an object of swept keys and their values.
  [[nodiscard]] Constraint constraint(const JsonValue& object) const;
  /// Refuses anything but an object with members of these names.
  void expect_members(const JsonValue& object, const std::vector<std::string>& names) const;
  [[nodiscard]] const std::string& text_of(const JsonValue& value) const;
  [[nodiscard]] bool flag_of(const JsonValue& value) const;
};

/// `start` with each combination of steps in the dimensions; the last moves fastest.
std::vector<Constraint> combinations(const Experiment& experiment, const Constraint& start,
                                     const std::vector<Dimension>& dimensions);
/// A place for each set of points that differ only in their seeds.
std::vector<Constraint> groups_of_seeds(const Experiment& experiment);
/// A key's values, if they are all numbers.
std::vector<double> numbers_of(const Experiment& experiment, const std::string& key);

/// `config` replaces the file's, and `settings` are as for --set. Throws base::Error.
Experiment read_experiment(const std::string& path, const std::optional<std::string>& config = {},
                           const std::vector<std::string>& settings = {});

}  // namespace tyne::sim::sweep
