#include "sim/sweep/folder.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <thread>

#include "base/digest.h"
#include "base/host/output_file.h"
#include "base/text.h"
#include "sim/sweep/plots/plot_data.h"
#include "sim/sweep/sweep_report.h"
#include "sim/sweep/table/lookup.h"

namespace tyne::sim::sweep {
namespace {

namespace fs = std::filesystem;

std::string name_of(const Experiment& experiment) {
  return base::printable(fs::path(experiment.source->name()).filename().string());
}

}  // namespace

Folder::Folder(std::string path, const Plan& plan) : path_(std::move(path)), plan_(plan) {
  if (path_.empty()) throw base::Error("the name of the sweep's folder is empty");
  for (const std::string& input : plan.files()) {
    for (const char* output : {"results.csv", "means.csv", "report.html", "manifest.json"}) {
      if (!base::same_file(input, file(output))) continue;
      throw base::Error(fmt::format("will not write {}: the experiment reads that file",
                                    base::printable(file(output))));
    }
  }
  base::make_folders(file("points"));
  for (const char* output : {"results.csv", "report.html", "points/new"})
    base::check_writable(file(output));
  read_manifest();
  lock();
}

Folder::~Folder() { close(lock_); }

std::string Folder::file(const std::string& name) const { return fs::path(path_) / name; }

/// The system drops the lock however its holder ends. A file system that has no locks does without:
/// records are stored in one step, so the worst is work done twice.
void Folder::lock() {
  constexpr mode_t anyone = 0666;
  lock_ = open(file(".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, anyone);
  // The points of a sweep that was just killed take a moment to follow it.
  constexpr int tries = 20;
  for (int i = 0; i < tries; ++i) {
    if (flock(lock_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(25));
  }
  close(lock_);
  throw base::Error(
      fmt::format("another sweep is at work in {}; wait for it, or give another folder",
                  base::printable(path_)));
}

void Folder::read_manifest() {
  nlohmann::json manifest = stored_json(file("manifest.json"));
  if (!manifest.is_object() || !manifest["experiment"].is_string() ||
      !manifest["files"].is_object())
    return;
  if (manifest["format"] != folder_format) {
    throw base::Error(
        fmt::format("{} is a sweep's folder of format {}, but this Tyne reads format {}",
                    base::printable(path_), manifest["format"].dump(), folder_format));
  }
  experiment_ = manifest["experiment"];
  for (const auto& [name, digest] : manifest["files"].items()) {
    if (digest.is_string() && name.find("..") == std::string::npos && !name.starts_with('/'))
      old_[name] = digest;
  }
}

void Folder::write_manifest() const {
  const nlohmann::ordered_json manifest{{"format", folder_format},
                                        {"version", plan_.version()},
                                        {"experiment", name_of(plan_.experiment())},
                                        {"files", new_}};
  base::replace_file(file("manifest.json"), manifest.dump(2) + "\n");
}

bool Folder::is_ours(const std::string& name) const {
  const auto found = old_.find(name);
  return found != old_.end() && found->second == base::digest_of(base::contents_of(file(name)));
}

/// What Tyne did not write, or wrote for another experiment, is never written over.
void Folder::set_aside(const std::string& name) {
  std::error_code failure;
  if (!fs::exists(file(name), failure)) return;
  if (aside_.empty()) {
    for (int n = 1; fs::exists(aside_ = file(fmt::format("earlier/{}", n)), failure); ++n) {
    }
    notes_.push_back(fmt::format(
        "files that were changed by hand, or belong to another experiment, are now in {}",
        base::printable(aside_)));
  }
  const fs::path target = fs::path(aside_) / name;
  base::make_folders(target.parent_path());
  fs::rename(file(name), target, failure);
  if (failure)
    throw base::Error(
        fmt::format("cannot move {}: {}", base::printable(file(name)), failure.message()));
}

void Folder::write(const std::string& name, const std::string& text) {
  if (!is_ours(name) && base::contents_of(file(name)) != text) set_aside(name);
  base::replace_file(file(name), text);
  new_[name] = base::digest_of(text);
}

/// A script that the user has edited gets new data, but is neither replaced nor run.
void Folder::write_plot(const std::string& name, const traces::plots::Figure& figure,
                        traces::plots::Gnuplot& gnuplot) {
  const std::string stem = "plots/" + name;
  const std::string script = file_script(figure, name);
  base::make_folders(file("plots"));
  write(stem + ".dat", data_of(figure));
  const std::string present = base::contents_of(file(stem + ".gp"));
  if (!present.empty() && present != script && !is_ours(stem + ".gp")) {
    new_[stem + ".gp"] = base::digest_of(script);
    notes_.push_back(
        fmt::format("{} was edited, so only its data are new; run gnuplot on it, or delete it",
                    base::printable(file(stem + ".gp"))));
    return;
  }
  write(stem + ".gp", script);
  std::error_code ignored;
  for (const char* ending : {".svg", ".pdf"}) fs::remove(file(stem + ending), ignored);
  gnuplot.run(script, file("plots"));
}

void Folder::write_means(const Means& means) {
  if (!means.rows().empty()) return write("means.csv", means.csv());
  std::error_code ignored;
  if (is_ours("means.csv")) fs::remove(file("means.csv"), ignored);
}

void Folder::remove_stale_plots() {
  std::error_code ignored;
  for (const auto& [name, digest] : old_) {
    if (!name.starts_with("plots/") || !name.ends_with(".gp") || new_.contains(name) ||
        !is_ours(name))
      continue;
    for (const char* ending : {".gp", ".dat", ".svg", ".pdf"})
      fs::remove(fs::path(file(name)).replace_extension(ending), ignored);
  }
}

std::vector<std::string> Folder::publish(const Results& results, const Means& means,
                                         const std::vector<Plot>& plots) {
  if (experiment_ != name_of(plan_.experiment())) {
    for (const char* name : {"results.csv", "report.html", "manifest.json"}) set_aside(name);
    if (old_.contains("means.csv")) set_aside("means.csv");
    if (!experiment_.empty()) set_aside("plots");
    old_.clear();
  }
  write("results.csv", results.csv());
  write_means(means);
  traces::plots::Gnuplot gnuplot;
  std::vector<NamedFigure> figures;
  for (const Plot& plot : plots) {
    if (const auto figure = figure_of(plot, results)) {
      write_plot(plot.name, *figure, gnuplot);
      figures.push_back({plot.name, *figure});
    } else if (plan_.experiment().plots) {
      notes_.push_back(fmt::format(
          "the plot '{}' is left out: no point that ended well has its figures", plot.name));
    }
  }
  remove_stale_plots();
  write("report.html", sweep_report(results, means, plots, figures, plan_.version(), gnuplot));
  write_manifest();
  if (!gnuplot.trouble().empty()) notes_.push_back(gnuplot.trouble());
  return notes_;
}

}  // namespace tyne::sim::sweep
