// A sweep's folder, held by one sweep at a time, and the tables and figures that are put in it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/sweep/plots/plot_plan.h"
#include "sim/sweep/table/means.h"
#include "traces/plots/gnuplot.h"

namespace tyne::sim::sweep {

inline constexpr unsigned folder_format = 1;

class Folder {
 public:
  /// Makes it if need be. Throws base::Error if it cannot be written, or another sweep holds it.
  Folder(std::string path, const Plan& plan);
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  [[nodiscard]] std::string file(const std::string& name) const;
  /// Writes results.csv, means.csv, the plots and report.html. Returns what the user should know.
  std::vector<std::string> publish(const Results& results, const Means& means,
                                   const std::vector<Plot>& plots);

 private:
  void lock();
  void read_manifest();
  void write_manifest() const;
  void set_aside(const std::string& name);
  [[nodiscard]] bool is_ours(const std::string& name) const;
  void write(const std::string& name, const std::string& text);
  void write_plot(const std::string& name, const traces::plots::Figure& figure,
                  traces::plots::Gnuplot& gnuplot);
  void write_means(const Means& means);
  void remove_stale_plots();

  std::string path_;
  const Plan& plan_;
  int lock_ = -1;
  std::string experiment_;  // the name of the file that it was last published for
  /// The digests of the files that Tyne wrote last time, and of those that it has written now.
  std::map<std::string, std::string> old_;
  std::map<std::string, std::string> new_;
  std::string aside_;
  std::vector<std::string> notes_;
};

}  // namespace tyne::sim::sweep
