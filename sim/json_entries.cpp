#include "sim/json_entries.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::sim {
namespace {

using Json = nlohmann::json;
using Type = JsonEntry::Type;

constexpr std::size_t max_depth = 32;

/// nlohmann's events carry no position, but the stream that it reads from knows how far it is.
class Flattener final : public Json::json_sax_t {
 public:
  explicit Flattener(const base::SourcePtr& source) : source_(source), stream_(source->text()) {}

  std::vector<JsonEntry> read() {
    Json::sax_parse(stream_, this, Json::input_format_t::json, true, true);
    return std::move(entries_);
  }

  bool null() override { return add(Type::null, "null"); }
  bool boolean(bool value) override { return add(Type::boolean, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override {
    return add(Type::number, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return add(Type::number, std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return add(Type::number, text);
  }
  bool string(string_t& value) override { return add(Type::string, value); }
  bool binary(binary_t& /*value*/) override { return false; }

  bool start_object(std::size_t /*size*/) override {
    if (prefixes_.size() == max_depth) fail(position_, "this is nested too deeply");
    if (!prefixes_.empty()) add(Type::object, "an object");
    prefixes_.push_back(prefixes_.empty() ? "" : key_ + ".");
    return true;
  }
  bool end_object() override {
    prefixes_.pop_back();
    return true;
  }
  bool start_array(std::size_t /*size*/) override {
    add(Type::list, "a list");
    ++lists_;
    return true;
  }
  bool end_array() override {
    --lists_;
    return true;
  }

  bool key(string_t& name) override {
    key_ = prefixes_.back() + name;
    const auto closing_quote = static_cast<std::size_t>(stream_.tellg()) - 1;
    position_ = static_cast<base::Position>(source_->text().rfind('"', closing_quote - 1));
    if (lists_ == 0 && !seen_.insert(key_).second) {
      fail(position_, fmt::format("{} is given twice", base::quoted(key_)));
    }
    return true;
  }

  bool parse_error(std::size_t read, const std::string& /*last*/,
                   const Json::exception& error) override {
    const std::string& text = source_->text();
    const std::size_t at = std::min(read > 0 ? read - 1 : 0, text.size());
    fail(static_cast<base::Position>(at), "this is not valid JSON: " + explain(at, error.what()));
  }

 private:
  [[noreturn]] void fail(base::Position position, std::string message) const {
    throw base::Error(source_, position, std::move(message));
  }

  [[nodiscard]] std::string explain(std::size_t at, std::string_view what) const {
    const std::string_view text = source_->text();
    const char32_t c = base::first_code_point(text.substr(at)).value;
    if (base::plain_form(c) != c) {
      return fmt::format("type a plain '{}' in place of U+{:04X}",
                         base::to_utf8(base::plain_form(c)), static_cast<std::uint32_t>(c));
    }
    if (c == '}' && base::trimmed(text.substr(0, at)).ends_with(',')) {
      return "there must be no comma before '}'";
    }
    // The library's message starts with its own code and place, and may end with raw input.
    const std::size_t dash = what.find(" - ");
    what.remove_prefix(dash != std::string_view::npos ? dash + 3 : what.find("] ") + 2);
    return base::printable(what.substr(0, std::min<std::size_t>(what.find("; last read"), 200)));
  }

  bool add(Type type, std::string text) {
    if (prefixes_.empty()) fail(position_, "a configuration must be a JSON object, in { }");
    if (lists_ == 0) entries_.push_back({key_, type, std::move(text), position_});
    return true;
  }

  const base::SourcePtr& source_;
  std::istringstream stream_;
  std::vector<JsonEntry> entries_;
  std::vector<std::string> prefixes_;
  std::set<std::string> seen_;
  std::string key_;
  base::Position position_{};
  std::size_t lists_ = 0;
};

}  // namespace

std::vector<JsonEntry> read_json_entries(const base::SourcePtr& source) {
  return Flattener(source).read();
}

}  // namespace tyne::sim
