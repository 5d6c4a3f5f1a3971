#include "isa/word.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/escapes.h"
#include "base/text.h"
#include "isa/atoms.h"

namespace tyne::isa {
namespace {

/// The shortest digits that read back as `value`, always with a decimal point.
std::string real_text(double value) {
  if (!std::isfinite(value)) {
    return fmt::format("{}{}", std::signbit(value) ? "-" : "",
                       special_reals[std::isnan(value) ? 1 : 0].first);
  }
  std::string text = fmt::format("{}", value);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

template <class Number>
std::optional<Number> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || stop != text.end()) return std::nullopt;
  return value;
}

}  // namespace

std::string to_string(Address address) {
  const std::string process =
      address.process() == own_process ? "" : std::to_string(raw(address.process()));
  return fmt::format("({}/{}/{})", process, raw(address.location()), raw(address.slot()));
}

std::string_view argument_type(Kind kind) {
  switch (kind) {
    case Kind::spare: return "spare";
    case Kind::unk: return "unk";
    case Kind::pm: return "pm";
    case Kind::am: return "am";
    case Kind::prop: return "prop";
    case Kind::sig: return "sig";
    case Kind::cell: return "cell";
    case Kind::variable: return "var";
    case Kind::tuple: return "tuple";
    case Kind::array: return "array";
    case Kind::closure: return "closure";
    case Kind::moment: return "moment";
    default: return "litv";
  }
}

std::string_view type_name(Kind kind) {
  switch (kind) {
    case Kind::integer: return "int";
    case Kind::real: return "real";
    case Kind::boolean: return "bool";
    case Kind::character: return "char";
    default: return argument_type(kind);
  }
}

std::string_view describe(Failure failure) {
  switch (failure) {
    case Failure::overflow: return "integer overflow";
    case Failure::real_overflow: return "real overflow";
    case Failure::division_by_zero: return "division by zero";
    case Failure::unification:
      return "unification failed: the argument does not match the parameter";
    case Failure::end_of_input: return "end of input";
    case Failure::empty_list: return "the empty list has no head and no tail";
  }
  base::broken_invariant();
}

std::string value_text(Word word) {
  switch (word.kind()) {
    case Kind::integer: return std::to_string(word.as_integer());
    case Kind::real: return real_text(word.as_real());
    case Kind::boolean: return word.bits() != 0 ? "true" : "false";
    case Kind::character: return base::to_utf8(static_cast<char32_t>(word.bits()));
    case Kind::atom: return fmt::format("<atom {}>", word.bits());
    case Kind::error: return fmt::format("<{}>", describe(word.failure()));
    default: return to_string(word);
  }
}

std::string to_string(Word word) {
  std::string type(argument_type(word.kind()));
  if (word.is(Kind::character)) return fmt::format("{}/\"{}\"", type, value_text(word));
  if (word.is_literal()) return type + "/" + value_text(word);
  if (word.is_address()) return type + "/" + to_string(word.address());
  return type;
}

std::string to_string(Word word, const Atoms& atoms) {
  if (!word.is(Kind::atom)) return to_string(word);
  return word.name() == nil_atom ? "litv/[]"
                                 : "litv/" + base::single_quoted(atoms.text(word.name()));
}

std::optional<Word> parse_value(Kind kind, std::string_view text) {
  if (kind == Kind::integer) {
    if (const auto value = parse_number<std::int64_t>(text)) return Word::integer(*value);
  } else if (kind == Kind::real) {
    const auto value = parse_number<double>(text);
    if (value && std::isfinite(*value)) return Word::real(*value);
  } else if (kind == Kind::boolean) {
    const std::string lower = base::lower_case(text);
    if (lower == "true" || lower == "false") return Word::boolean(lower == "true");
  } else if (kind == Kind::character) {
    const auto [value, length] = base::first_code_point(text);
    if (length > 0 && length == text.size()) return Word::character(value);
  }
  return std::nullopt;
}

}  // namespace tyne::isa
