// The event table. A run makes a dozen rows a firing, so they are put together by hand.
#include <algorithm>
#include <charconv>
#include <cstring>
#include <vector>

#include <functional>
#include "base/host/output_file.h"
#include "base/markup.h"
#include "traces/events/sink.h"

namespace tyne::traces {
namespace {

using base::raw;

constexpr std::string_view heading =
    "format,cycle,event,component,context,opcode,packet,reason,delay,resource,start,duration,"
    "sender,sent,process,location,line,function\n";

/// Text that is written again and again. It is copied in whole blocks, which takes no call.
class Piece {
 public:
  static constexpr std::size_t block = 32;

  Piece() = default;
  explicit Piece(std::string text) : text_(std::move(text)), size_(text_.size()) {
    text_.resize(size_ + block);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  char* write(char* at) const {
    std::memcpy(at, text_.data(), block);
    if (size_ > block) std::memcpy(at, text_.data(), size_);
    return at + size_;
  }

 private:
  std::string text_;
  std::size_t size_ = 0;
};

Piece cell(std::string_view text) { return Piece(std::string(text) + ","); }

template <class Names, class NameOf = std::identity>
std::vector<Piece> cells(const Names& names, NameOf name_of = {}) {
  std::vector<Piece> all(names.size());
  std::ranges::transform(names, all.begin(), cell, name_of);
  return all;
}

char* number(char* at, std::uint64_t value) {
  constexpr int most_digits = 20;
  at = std::to_chars(at, at + most_digits, value).ptr;
  *at = ',';
  return at + 1;
}

char* blanks(char* at, std::size_t count) { return std::fill_n(at, count, ','); }

/// The cycles in a stretch of rows are few, so their digits are kept.
class CycleCells {
 public:
  char* write(char* at, Cycles cycle) {
    Entry& entry = entries_[cycle.count() % entries_.size()];
    if (entry.cycle != cycle) {
      entry.cycle = cycle;
      entry.size =
          static_cast<std::uint8_t>(number(entry.text.data(), cycle.count()) - entry.text.data());
    }
    std::memcpy(at, entry.text.data(), entry.text.size());
    return at + entry.size;
  }

 private:
  struct Entry {
    Cycles cycle = Cycles::never();
    std::array<char, 23> text{};
    std::uint8_t size = 0;
  };
  std::array<Entry, 64> entries_{};
};

class CsvTrace final : public Sink {
 public:
  CsvTrace(const std::string& path, const isa::Program& program)
      : file_(path), program_(program), places_(program.size()) {}

  [[nodiscard]] EventKinds wants() const override {
    using enum EventKind;
    return {fire, send, hop, flit, arrive, queue, dispatch, execute, wait, end, collect};
  }
  [[nodiscard]] std::uint64_t bytes_written() const override { return file_.bytes_written(); }

  void begin(const Scene& scene) override {
    for (const Component& component : scene.components) {
      components_.push_back(cell(base::csv_text(component.name)));
      longest_row_ = std::max(longest_row_, fixed_part + 3 * components_.back().size());
    }
    for (const isa::OpcodeRow& row : isa::opcode_table) opcodes_.push_back(cell(row.name));
    file_.open();
    file_.write(heading);
  }

  void record(const Event& event) override {
    const bool named = event.kind == EventKind::fire || event.kind == EventKind::end;
    const Place& place = place_of(event.origin);
    const Piece& ending = named ? place.line_and_function : place.line;
    char* at = file_.room(longest_row_ + ending.size());
    at = cycles_.write(std::copy_n("1,", 2, at), event.cycle);
    at = component(kinds_[raw(event.kind)].write(at), event.component);
    at = event.context == no_context ? blanks(at, 1) : number(at, event.context);
    at = named ? opcodes_[raw(event.opcode)].write(at) : blanks(at, 1);
    at = reasons_[raw(event.reason)].write(packets_[raw(event.packet)].write(at));
    at = component(delays_[raw(event.delay)].write(at), event.resource);
    at = cycles_.write(at, is_span(event.kind) ? event.start : event.cycle);
    at = component(number(at, event.duration.count()), event.name.sender);
    at = event.name.sender == no_component ? blanks(at, 1) : cycles_.write(at, event.name.sent);
    at = event.address == isa::Address{}
             ? blanks(at, 2)
             : number(number(at, raw(event.address.process())), raw(event.address.location()));
    file_.filled_to(ending.write(at));
  }

  void close(Cycles /*end*/) override { file_.close(); }

 private:
  static constexpr std::size_t fixed_part = 512;

  struct Place {
    Piece line;
    Piece line_and_function;
  };

  char* component(char* at, ComponentId id) const {
    return id == no_component ? blanks(at, 1) : components_[raw(id)].write(at);
  }

  const Place& place_of(isa::Location origin) {
    if (origin == no_origin) return nowhere_;
    Place& place = places_[program_.index(origin)];
    if (place.line.size() == 0) {
      const std::uint32_t number = program_.line_of(origin);
      const std::string line = (number == 0 ? "" : std::to_string(number)) + ",";
      place = {Piece(line + "\n"),
               Piece(line + base::csv_text(program_.function_of(origin)) + "\n")};
    }
    return place;
  }

  base::OutputFile file_;
  const isa::Program& program_;
  std::size_t longest_row_ = 0;
  CycleCells cycles_;
  std::vector<Piece> kinds_ = cells(event_names);
  std::vector<Piece> packets_ = cells(packet_names);
  std::vector<Piece> reasons_ = cells(all_causes, &Term::name);
  std::vector<Piece> delays_ = cells(delay_names);
  std::vector<Piece> opcodes_;
  std::vector<Piece> components_;
  std::vector<Place> places_;  // of each instruction, once it is needed
  Place nowhere_{Piece(",\n"), Piece(",\n")};
};

const bool registered = Sinks::add<CsvTrace>("csv");

}  // namespace
}  // namespace tyne::traces
