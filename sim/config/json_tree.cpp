#include "sim/config/json_tree.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "base/diagnostic.h"
#include "base/text.h"
#include "isa/word.h"

namespace tyne::sim {
namespace {

using Json = nlohmann::json;
using Type = JsonValue::Type;

constexpr std::size_t max_depth = 32;
constexpr std::size_t max_key = 1000;
constexpr std::size_t max_mebibytes = 4;

/// The end of the string or comment that starts at `at`, or else of the one character there.
std::size_t end_of_piece(std::string_view text, std::size_t at) {
  const auto after = [&](std::string_view close) {
    return std::min(text.find(close, at + 2), text.size()) + close.size();
  };
  if (text.substr(at).starts_with("//")) return after("\n");
  if (text.substr(at).starts_with("/*")) return after("*/");
  if (text[at] != '"') return at + 1;
  for (++at; at < text.size() && text[at] != '"';) at += text[at] == '\\' ? 2 : 1;
  return at + 1;
}

/// With a blank for each comma that follows the last item of a list or an object.
std::string without_last_commas(std::string text) {
  std::size_t comma = std::string::npos;
  char before = '[';
  for (std::size_t at = 0; at < text.size(); at = end_of_piece(text, at)) {
    const char c = text[at];
    if (c == ' ' || c == '\t' || c == '\n' || c == '/') continue;
    if ((c == ']' || c == '}') && comma != std::string::npos) text[comma] = ' ';
    const bool after_item = std::string_view("[{,:").find(before) == std::string_view::npos;
    comma = c == ',' && after_item ? at : std::string::npos;
    before = c;
  }
  return text;
}

/// nlohmann's events carry no position, but the stream that it reads from knows how far it is.
class Builder final : public Json::json_sax_t {
 public:
  Builder(const base::SourcePtr& source, std::string_view what)
      : source_(source), what_(what), stream_(without_last_commas(source->text())) {}

  JsonValue read() {
    Json::sax_parse(stream_, this, Json::input_format_t::json, true, true);
    return std::move(root_);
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

  bool start_object(std::size_t /*size*/) override { return open(Type::object, "an object"); }
  bool end_object() override { return close(); }
  bool start_array(std::size_t /*size*/) override { return open(Type::list, "a list"); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    key_ = name;
    key_position_ = start_of(Type::string);
    if (name.size() > max_key)
      fail(key_position_, fmt::format("a key can have at most {} characters", max_key));
    if (!open_.back().keys.insert(name).second) {
      fail(key_position_, fmt::format("{} is given twice", base::quoted(name)));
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
    if (c >= 0x80) return base::stray_character(c);
    if (c == '\'') return "text goes in double quotation marks";
    // A value that follows another.
    if (what.ends_with("expected '}'") || what.ends_with("expected ']'")) {
      if (at < text.size() && c != '}' && c != ']' && c != ':')
        return "a comma seems to be missing before this";
    }
    // The library's message starts with its own code and place, and may end with raw input.
    const std::size_t dash = what.find(" - ");
    what.remove_prefix(dash != std::string_view::npos ? dash + 3 : what.find("] ") + 2);
    return base::printable(what.substr(0, std::min<std::size_t>(what.find("; last read"), 200)));
  }

  /// Of the token that has just been read. After a number, one more character has been.
  base::Position start_of(Type type) {
    const std::string& text = source_->text();
    const std::streamoff read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    std::size_t at = static_cast<std::size_t>(read) - 1;
    if (type == Type::string) {
      do {
        at = text.rfind('"', at - 1);
      } while (at > 0 && text[at - 1] == '\\');
    } else if (type != Type::list && type != Type::object && at > 0) {
      at = text.find_last_of(" \t\n,:[/", at - 1) + 1;
    }
    return static_cast<base::Position>(at);
  }

  bool add(Type type, std::string text) {
    if (open_.empty())
      fail(start_of(type), fmt::format("{} must be a JSON object, in {{ }}", what_));
    JsonValue& holder = *open_.back().value;
    const bool member = holder.type == Type::object;
    holder.parts.push_back(
        {member ? key_ : "", type, std::move(text), member ? key_position_ : start_of(type)});
    return true;
  }

  bool open(Type type, std::string text) {
    if (open_.size() == max_depth)
      fail(start_of(type), fmt::format("this is nested more than {} deep", max_depth));
    if (open_.empty() && type == Type::object) {
      open_.push_back({&(root_ = {"", type, std::move(text), start_of(type)})});
    } else {
      add(type, std::move(text));
      open_.push_back({&open_.back().value->parts.back()});
    }
    return true;
  }
  bool close() {
    open_.pop_back();
    return true;
  }

  struct Open {
    JsonValue* value;
    std::set<std::string> keys{};
  };

  const base::SourcePtr& source_;
  std::string_view what_;
  std::istringstream stream_;
  JsonValue root_;
  std::vector<Open> open_;
  std::string key_;
  base::Position key_position_{};
};

void add_members(const JsonValue& object, const std::string& prefix, std::vector<JsonValue>& all,
                 const base::SourcePtr& source) {
  constexpr std::size_t most_members = 10'000;
  for (const JsonValue& member : object.parts) {
    if (all.size() == most_members)
      throw base::Error(source, member.position,
                        fmt::format("there are more than {} keys", base::grouped(most_members)));
    const bool group = member.type == Type::object;
    all.push_back({prefix + member.key, member.type, member.text, member.position,
                   group ? std::vector<JsonValue>{} : member.parts});
    if (group) add_members(member, prefix + member.key + ".", all, source);
  }
}

}  // namespace

const JsonValue* JsonValue::member(std::string_view name) const {
  const auto found = std::ranges::find(parts, name, &JsonValue::key);
  return type == Type::object && found != parts.end() ? &*found : nullptr;
}

std::optional<std::string> JsonValue::number() const {
  if (type == Type::number) return text;
  std::string plain = base::keyword_form(text);
  if (type != Type::string || !isa::parse_value(isa::Kind::real, plain) ||
      base::looks_grouped(plain, '.'))
    return std::nullopt;
  return plain;
}

std::optional<std::uint64_t> JsonValue::whole_number() const {
  return base::whole_number(number().value_or(""));
}

std::optional<bool> JsonValue::flag() const {
  const std::string word = base::keyword_form(text);
  if (word == "true" || word == "on" || word == "yes") return true;
  if (word == "false" || word == "off" || word == "no") return false;
  return std::nullopt;
}

std::optional<std::string> JsonValue::choice(const std::vector<std::string>& choices) const {
  if (type != Type::string) return std::nullopt;
  auto found = std::ranges::find(choices, text);
  if (found == choices.end())
    found = std::ranges::find(choices, base::keyword_form(text), base::keyword_form);
  return found != choices.end() ? std::optional(*found) : std::nullopt;
}

std::string JsonValue::shown() const {
  return type == Type::string ? "the text " + base::quoted(text) : text;
}

JsonValue read_json(const base::SourcePtr& source, std::string_view what) {
  base::check_size(*source, max_mebibytes, what);
  return Builder(source, what).read();
}

std::vector<JsonValue> flatten(const JsonValue& object, const base::SourcePtr& source) {
  std::vector<JsonValue> all;
  add_members(object, "", all, source);
  std::set<std::string_view> seen;
  for (const JsonValue& member : all) {
    if (seen.insert(member.key).second) continue;
    throw base::Error(source, member.position,
                      fmt::format("{} is given twice", base::quoted(member.key)));
  }
  return all;
}

}  // namespace tyne::sim
