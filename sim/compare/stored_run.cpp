#include "sim/compare/stored_run.h"

#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/diagnostic.h"
#include "base/keys.h"
#include "base/text.h"
#include "base/utility.h"
#include "sim/sweep/record.h"
#include "traces/scalars.h"
#include "traces/statistics_json.h"

namespace tyne::sim::compare {
namespace {

using Json = nlohmann::json;
using sweep::json_at;
using sweep::Value;

std::string text_at(const Json& from, std::string_view path) {
  return base::printable(sweep::text_in(sweep::value_at(from, path)));
}

Value flag_value(bool flag) { return std::string(flag ? "true" : "false"); }

/// The single values in an object and in the objects under it; lists are left out.
void add_values(Values& values, const Json& object, const std::string& prefix, int depth = 0) {
  constexpr int deepest = 16;
  if (!object.is_object() || depth == deepest) return;
  for (const auto& [key, member] : object.items()) {
    const Value value = member.is_boolean() ? flag_value(member) : sweep::value_at(member, "");
    if (value != Value{}) values[prefix + key] = value;
    add_values(values, member, prefix + key + ".", depth + 1);
  }
}

class RunReader {
 public:
  explicit RunReader(const std::string& path) : source_(base::read_source(path)), run_{path} {}

  StoredRun read() {
    const Json root = parsed();
    run_.status = text_at(root, "status");
    const bool point = root.contains("id") && root.contains("program");
    check_format(root, point ? sweep::record_format : traces::statistics_format);
    const Json* statistics = point ? json_at(root, "statistics") : &root;
    if (statistics == nullptr || run_.status == "error") {
      const std::string why =
          sweep::text_in(sweep::value_at(root, point ? "message" : "host.message"));
      if (statistics == nullptr || !root.contains("config"))
        refuse(fmt::format("has no figures, since the run's status is {}: {}",
                           base::quoted(run_.status),
                           base::printable(base::split(why, '\n').front())));
    }
    check_format(*statistics, traces::statistics_format);
    read_statistics(*statistics);
    if (point) read_question(root);
    if (const Json* options = json_at(*statistics, "host.question");
        options != nullptr && options->is_array()) {
      for (const Json& option : *options) {
        if (option.is_string())
          run_.options += (run_.options.empty() ? "" : " ") + option.get<std::string>();
      }
    }
    return run_;
  }

 private:
  [[noreturn]] void refuse(const std::string& text) const {
    throw base::Error(base::printable(run_.file) + " " + text);
  }
  [[noreturn]] void refuse_kind(const std::string& why) const {
    refuse(
        fmt::format("is no statistics file, since {}; give one that 'tyne run --stats' wrote, or a "
                    "sweep's points/ID.json",
                    why));
  }

  [[nodiscard]] Json parsed() const {
    const std::string& text = source_->text();
    if (base::trimmed(text).empty()) refuse_kind("it is empty");
    try {
      return Json::parse(text, nullptr, true, /*ignore_comments=*/true);
    } catch (const Json::parse_error& error) {
      if (text[text.find_first_not_of(" \t\n")] != '{') refuse_kind("it is not JSON");
      if (error.byte > text.size()) refuse("is cut short: its JSON does not end");
      throw base::Error(source_, static_cast<base::Position>(error.byte - 1),
                        "this is not valid JSON, so the statistics cannot be read");
    } catch (const Json::out_of_range&) {
      refuse("has a number that is too large");
    }
  }

  void check_format(const Json& json, unsigned known) const {
    const std::optional<double> format = sweep::number_in(sweep::value_at(json, "format"));
    if (!json.contains("status") || !json["status"].is_string()) refuse_kind("it has no 'status'");
    if (!format) refuse_kind("it has no number as its 'format'");
    if (*format != known)
      refuse(fmt::format("is of format {}, but this Tyne reads format {}{}", *format, known,
                         *format > known ? "; use a newer Tyne" : ""));
  }

  void read_statistics(const Json& statistics) {
    const Json* config = json_at(statistics, "config");
    if (config == nullptr || !config->is_object()) refuse_kind("it has no 'config'");
    add_values(run_.keys, *config, "");
    run_.keys.erase("format");
    run_.engine = text_at(statistics, "engine");
    run_.version = text_at(statistics, "host.version");
    if (!statistics.contains("traffic"))
      run_.program = std::filesystem::path(text_at(statistics, "host.program")).filename();
    add_values(run_.figures, statistics, "");
    std::erase_if(run_.figures, [](const auto& entry) { return !is_figure(entry.first); });
    for (const traces::Scalar& scalar : traces::scalars()) {
      if (const Json* found = json_at(statistics, scalar.name))
        static_cast<void>(number(*found, scalar.name));
    }
    add_parts(run_.critical_path, statistics, "critical_path.components", 1);
    const Json* processors = json_at(statistics, "processors");
    if (processors == nullptr || !processors->is_array()) return;
    Account contention;
    for (const Json& processor : *processors) {
      add_parts(run_.processor_time, processor, "cycles", processors->size());
      add_parts(contention, processor, "contention", processors->size());
    }
    for (const auto& entry : contention) run_.contention += entry.second;
  }

  static bool is_figure(const std::string& path) {
    const std::string group = path.substr(0, path.find('.'));
    if (group == "bottleneck") return path == "bottleneck.kind";
    if (group == "histograms") return path.ends_with(".mean");
    return group != "config" && group != "host" && group != "format" && group != "status" &&
           group != "engine" && !path.starts_with("critical_path.components.");
  }

  [[nodiscard]] double number(const Json& json, const std::string& path) const {
    if (!json.is_number())
      refuse(fmt::format("is damaged: {} is not a number", base::quoted(path)));
    return json.get<double>();
  }

  void add_parts(Account& account, const Json& from, const std::string& path,
                 std::size_t sharers) const {
    const Json* parts = json_at(from, path);
    if (parts == nullptr || !parts->is_object()) return;
    for (const auto& [name, cycles] : parts->items())
      account[name] +=
          number(cycles, fmt::format("{}.{}", path, name)) / static_cast<double>(sharers);
  }

  void read_question(const Json& record) {
    run_.program_digest = text_at(record, "program.sha256");
    for (const std::string field : {"query", "count", "input_sha256", "stdin_sha256"})
      run_.question += text_at(record, "program." + field) + "\n";
  }

  base::SourcePtr source_;
  StoredRun run_;
};

}  // namespace

Value StoredRun::setting(const std::string& key) const {
  if (const auto found = keys.find(key); found != keys.end()) return found->second;
  const base::KeyInfo* known = base::find_key(key);
  if (known == nullptr) return {};
  return std::visit(base::Overloaded{[](bool flag) { return flag_value(flag); },
                                     [](const auto& other) { return Value(other); }},
                    known->initial);
}

Value StoredRun::figure(const std::string& path) const {
  const auto found = figures.find(path);
  return found != figures.end() ? found->second : Value();
}

StoredRun read_stored_run(const std::string& path) { return RunReader(path).read(); }

}  // namespace tyne::sim::compare
