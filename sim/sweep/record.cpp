#include "sim/sweep/record.h"

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/digest.h"
#include "base/host/output_file.h"
#include "base/text.h"
#include "sim/sweep/table/lookup.h"
#include "sim/verdict/bottleneck.h"
#include "traces/statistics_json.h"

namespace tyne::sim::sweep {
namespace {

using OrderedJson = nlohmann::ordered_json;
using Clock = std::chrono::steady_clock;

/// What a program printed, in bounded space.
class Printed {
 public:
  void add(std::string_view text) {
    constexpr std::size_t kept = 1000;
    bytes_ += text.size();
    start_ += text.substr(0, kept - start_.size());
    whole_.add(text);
    const std::vector<std::string_view> lines = base::split(text, '\n');
    for (std::size_t i = 0; i < lines.size(); ++i) {
      line_.add(lines[i]);
      if (i + 1 < lines.size()) end_line();
    }
  }

  OrderedJson take() {
    end_line();
    return {{"bytes", bytes_},
            {"start", start_},
            {"sha256", whole_.take()},
            {"in_any_order", fmt::format("{:016x}", sum_)}};
  }

 private:
  void end_line() {
    constexpr int hexadecimal = 16;
    sum_ += std::stoull(line_.take().substr(0, hexadecimal), nullptr, hexadecimal);
  }

  std::uint64_t bytes_ = 0;
  std::string start_;
  base::Digest whole_;
  base::Digest line_;
  std::uint64_t sum_ = 0;  // of the lines' digests
};

std::string text_of(const OrderedJson& json) {
  return json.dump(-1, ' ', false, OrderedJson::error_handler_t::replace);
}

}  // namespace

OrderedJson Records::heading(const Point& point, std::string_view status,
                             const std::string& message) const {
  const isa::Program& program = point.program->content;
  const auto or_null = [](const auto& value) {
    return value ? OrderedJson(*value) : OrderedJson();
  };
  return {{"format", record_format},
          {"id", point.id},
          {"version", plan_.version()},
          {"build", point.build},
          {"status", status},
          {"message", message},
          {"program",
           {{"file", std::filesystem::path(program.source()->name()).filename()},
            {"sha256", point.program->digest},
            {"instructions", program.size()},
            {"query", or_null(point.config.query)},
            {"count", or_null(point.count)},
            {"input_sha256", point.histories->digest},
            {"stdin_sha256", point.input->digest}}},
          {"engine", engine_names[base::raw(point.engine)]},
          {"timeout", or_null(plan_.experiment().timeout)},
          {"config", OrderedJson::parse(config_json(point.config))}};
}

void Records::store_failure(const Point& point, std::string_view status,
                            const std::string& message) const {
  base::replace_file(path_of(point.id), text_of(heading(point, status, message)) + "\n");
}

void Records::store_loss(const Point& point, const std::string& message) const {
  base::create_file(path_of(point.id), text_of(heading(point, status_killed, message)) + "\n");
}

void Records::run_and_store(const Point& point) const {
  const isa::Program& program = point.program->content;
  const std::optional<double> timeout = plan_.experiment().timeout;
  const Clock::time_point start = Clock::now();
  const auto seconds = [start] {
    return std::chrono::duration<double>(Clock::now() - start).count();
  };
  RunOptions options;
  options.engine = point.engine;
  options.traffic = point.traffic;
  options.histories = point.histories->content;
  options.count = point.count;
  options.end_of_input_advice = "; 'stdin' in the experiment names the file that it reads";
  if (timeout) options.proceed = [&](const traces::Progress&) { return seconds() < *timeout; };
  std::istringstream input(point.input->content);
  Printed printed;
  RunResult result;
  try {
    result = run(program, point.config.settings, options, input,
                 [&](std::string_view text) { printed.add(text); });
  } catch (const base::Error& refusal) {  // by a part
    return store_failure(point, status_refused, refusal.what());
  }
  const traces::Host host{plan_.version(), program.source()->name(), seconds()};

  const traces::Statistics& statistics = result.statistics;
  OrderedJson record = statistics.status == traces::Status::interrupted
                           ? heading(point, status_timeout,
                                     fmt::format("it was stopped after {} s", timeout.value_or(0)))
                           : heading(point, traces::status_names[base::raw(statistics.status)],
                                     result.failure ? render(*result.failure) : "");
  record["output"] = printed.take();
  std::string text = text_of(record);
  text.back() = ',';
  text += "\n\"statistics\":" +
          to_json({program, statistics, analyse(program, point.config, statistics)},
                  config_json(point.config), host, traces::Layout::compact) +
          "}\n";
  base::replace_file(path_of(point.id), text);
}

nlohmann::json Records::load(const std::string& id) const {
  nlohmann::json record = stored_json(path_of(id));
  if (!record.is_object() || !record["format"].is_number()) return {};
  if (record["format"] > record_format) {
    throw base::Error(fmt::format("{} is of format {}, but this Tyne reads format {}",
                                  base::printable(path_of(id)), record["format"].dump(),
                                  record_format));
  }
  if (record["id"] != id || !record["status"].is_string() || !record["message"].is_string())
    return {};
  const bool unfinished = record["status"] == status_timeout || record["status"] == status_killed ||
                          record["status"] == status_refused;
  return unfinished || (record["statistics"].is_object() && record["output"].is_object()) ? record
                                                                                          : nullptr;
}

bool Records::is_stale(const nlohmann::json& record) const {
  return record.value("build", nlohmann::json("")) != plan_.build_of(record.at("id"));
}

bool Records::exists(const std::string& id) const {
  std::error_code ignored;
  return std::filesystem::exists(path_of(id), ignored);
}

bool Records::is_settled(const std::string& id) const {
  nlohmann::json record = load(id);
  if (record.is_null() || record["status"] == status_killed || is_stale(record)) return false;
  const std::optional<double> timeout = plan_.experiment().timeout;
  return record["status"] != status_timeout || (timeout && record["timeout"] >= *timeout);
}

/// NFS remembers for a minute that a file was not there, unless its folder is opened again.
void Records::refresh() const {
  std::error_code ignored;
  const std::filesystem::directory_iterator opened(folder_ + "/points", ignored);
}

}  // namespace tyne::sim::sweep
