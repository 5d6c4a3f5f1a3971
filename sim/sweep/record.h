// The file that a finished point leaves: points/ID.json in the sweep's folder.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "sim/sweep/plan.h"

namespace tyne::sim::sweep {

inline constexpr unsigned record_format = 1;

// Beside the statuses of a run.
inline constexpr std::string_view status_timeout = "timeout";
inline constexpr std::string_view status_killed = "killed";
inline constexpr std::string_view status_refused = "refused";
inline constexpr std::string_view status_missing = "missing";

class Records {
 public:
  Records(std::string folder, const Plan& plan) : folder_(std::move(folder)), plan_(plan) {}

  /// Runs the point in this process. Throws base::Error if the record cannot be stored.
  void run_and_store(const Point& point) const;
  /// For a point whose process left no record.
  void store_failure(const Point& point, std::string_view status, const std::string& message) const;
  /// For one that seems to have been killed on another host. It never replaces a record.
  void store_loss(const Point& point, const std::string& message) const;

  /// Null if there is none, or it is damaged. Throws base::Error if it is of a later format.
  [[nodiscard]] nlohmann::json load(const std::string& id) const;
  [[nodiscard]] bool exists(const std::string& id) const;
  /// Whether it was made by another build of the user's own parts.
  [[nodiscard]] bool is_stale(const nlohmann::json& record) const;
  /// Whether running the point again could give nothing new.
  [[nodiscard]] bool is_settled(const std::string& id) const;
  /// Makes this host see the records that others have stored in a shared folder.
  void refresh() const;
  [[nodiscard]] std::string path_of(const std::string& id) const {
    return folder_ + "/points/" + id + ".json";
  }

 private:
  [[nodiscard]] nlohmann::ordered_json heading(const Point& point, std::string_view status,
                                               const std::string& message) const;

  std::string folder_;
  const Plan& plan_;
};

}  // namespace tyne::sim::sweep
