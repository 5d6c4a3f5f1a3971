#include "sim/io/host_console.h"

#include <fmt/format.h>

#include <istream>
#include <iterator>
#include <sstream>
#include <utility>

#include "base/text.h"

namespace tyne::sim {

using isa::Word;

HostConsole::HostConsole(const isa::Program& program, const std::vector<History>& histories,
                         std::optional<std::uint64_t> count, std::istream& input,
                         std::string advice, Output output)
    : program_(program),
      histories_(histories),
      list_starts_(histories.size()),
      count_(count),
      input_(input),
      advice_(std::move(advice)),
      output_(std::move(output)) {
  for (std::size_t i = 0; i < histories.size(); ++i) {
    std::int64_t start = 0;
    for (std::size_t at = 0; at < histories[i].size(); ++at) {
      if (histories[i][at].is(isa::Kind::atom))
        list_starts_[i].push_back(std::exchange(start, at + 1));
    }
  }
}

Word HostConsole::read_history(std::size_t number, std::uint64_t time) const {
  if (!program_.directives().inputs[number].list) {
    return time < histories_[number].size() ? histories_[number][time] : Word::unk();
  }
  return time < list_starts_[number].size() ? Word::integer(list_starts_[number][time])
                                            : Word::unk();
}

Word HostConsole::serve(const isa::Request& request) {
  switch (request.operation) {
    case isa::Operation::print: print_value(value_text(request.word)); return Word::spare();
    case isa::Operation::answer: print_value(*request.text); return Word::spare();
    case isa::Operation::write_text:
      pending_ += *request.text;
      if (!request.text->empty()) inside_line_ = !request.text->ends_with('\n');
      return Word::spare();
    case isa::Operation::tally:
      if (++values_ == count_) close();
      return Word::spare();
    case isa::Operation::read_number:
    case isa::Operation::scan_number: return read_number(request);
    case isa::Operation::read_history:
      return read_history(base::raw(request.address.location()), request.word.bits());
    case isa::Operation::read_element:
      return histories_[base::raw(request.address.location())][request.word.bits()];
    case isa::Operation::halt:
      if (request.word.is(isa::Kind::error)) starved_ = request.word.origin();
      close();
      return Word::spare();
    default: base::broken_invariant();
  }
}

void HostConsole::end_line() {
  if (std::exchange(inside_line_, false)) pending_ += '\n';
}

void HostConsole::print_line(std::string_view text) {
  end_line();
  pending_ += text;
  pending_ += '\n';
}

void HostConsole::print_value(std::string_view text) {
  print_line(text);
  if (++values_ == count_) close();
}

void HostConsole::flush() {
  if (!pending_.empty()) output_(std::exchange(pending_, ""));
}

Word HostConsole::read_number(const isa::Request& request) {
  flush();
  const isa::Location reader = request.firing->instruction.origin;
  const std::string text = input_ended_ ? "" : read_word();
  if (text.empty() && request.operation == isa::Operation::scan_number) {
    input_ended_ = true;
    return Word::unk();
  }
  ++numbers_read_;
  const bool whole = text.find_first_of(".eE") == std::string::npos;
  if (const auto number = parse_value(whole ? isa::Kind::integer : isa::Kind::real, text)) {
    return *number;
  }
  const std::string problem = text.empty()
                                  ? "the input has ended" + advice_
                                  : base::quoted(text) + " is not a number that fits in 64 bits";
  throw base::Error(
      {program_.remark(reader, fmt::format("read needs number {} of standard input, but {}",
                                           numbers_read_, problem)),
       {}});
}

/// Reads no further than it must, since a person may be typing.
std::string HostConsole::read_word() {
  constexpr std::streamsize longest = 1000;
  const int first = numbers_read_ == 0 ? input_.peek() : 0;
  if (first == 0xFF || first == 0xFE) {
    const std::string bytes(std::istreambuf_iterator<char>(input_), {});
    decoded_ = std::make_unique<std::stringbuf>(base::decode(bytes));
  }
  std::istream in(decoded_ ? decoded_.get() : input_.rdbuf());
  std::string word;
  while (word.empty() && in) {
    in.width(longest);
    in >> word;
    word = std::string(base::trimmed(base::plain_form(word)));
  }
  return word;
}

}  // namespace tyne::sim
