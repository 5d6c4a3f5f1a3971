// The Trace Event Format, as Perfetto and chrome://tracing read it. A microsecond stands for a
// cycle.
#include <fmt/format.h>

#include <filesystem>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "base/host/output_file.h"
#include "base/markup.h"
#include "traces/events/sink.h"
#include "traces/statistics.h"

namespace tyne::traces {
namespace {

using base::json_text;
using base::raw;

/// The format's processes, which group the tracks.
enum class Group : std::uint8_t { processors = 1, servers, queues, links };
constexpr std::array<std::string_view, 4> group_names{"processors", "banks and console", "queues",
                                                      "links"};

class PerfettoTrace final : public Sink {
 public:
  PerfettoTrace(const std::string& path, const isa::Program& program)
      : file_(path), program_(program) {}

  [[nodiscard]] EventKinds wants() const override {
    using enum EventKind;
    return {fire, send, flit, arrive, execute, wait, end, collect, depth};
  }
  [[nodiscard]] bool needs_cycles() const override { return true; }
  [[nodiscard]] std::uint64_t bytes_written() const override { return file_.bytes_written(); }

  void begin(const Scene& scene) override {
    scene_ = &scene;
    file_.open();
    file_.write(fmt::format(
        R"({{"otherData":{{"format":1,"time":"a microsecond stands for a cycle","program":{}}},)"
        "\n\"traceEvents\":[",
        json_text(std::filesystem::path(program_.source()->name()).filename().string())));
    for (std::size_t i = 0; i < group_names.size() - (scene.flits ? 0 : 1); ++i) {
      add(R"("ph":"M","name":"process_name","pid":{},"tid":0,"args":{{"name":"{}"}})", i + 1,
          group_names[i]);
      add(R"("ph":"M","name":"process_sort_index","pid":{0},"tid":0,"args":{{"sort_index":{0}}})",
          i + 1);
    }
    for (std::uint32_t i = 0; i < scene.components.size(); ++i) {
      const Part part = scene.components[i].part;
      if (scene.chosen[i] && (part == Part::processor || is_server(part))) track(ComponentId{i});
    }
  }

  void record(const Event& event) override {
    const Part part = (*scene_)[event.component].part;
    switch (event.kind) {
      case EventKind::fire: return fire(event);
      case EventKind::end: return firing(event);
      case EventKind::depth: return counter(event);
      case EventKind::execute: return slice(event, "execute", event.start, event.duration);
      case EventKind::send: return send(event);
      case EventKind::collect: return slice(event, "collect", event.start, event.duration);
      case EventKind::flit: return flit(event);
      case EventKind::arrive: return is_server(part) ? service(event) : void();
      default: break;
    }
    if (part == Part::collector || (part == Part::processor && event.reason != Cause::idle)) {
      const std::string name(all_causes[raw(event.reason)].name);
      slice(event, event.delay == Delay::contention ? name + " (contention)" : name, event.start,
            event.duration);
    }
  }

  void close(Cycles /*end*/) override {
    file_.write("\n]}\n");
    file_.close();
  }

 private:
  template <class... Values>
  void add(fmt::format_string<Values...> fields, Values&&... values) {
    line_ = std::exchange(first_, false) ? "\n{" : ",\n{";
    fmt::format_to(std::back_inserter(line_), fields, std::forward<Values>(values)...);
    line_ += '}';
    file_.write(line_);
  }

  /// Slices on one track must not overlap, so each context's firings have a track of their own,
  /// below that of the processor's unit. Gives the fields that name the track.
  std::string track(ComponentId id, std::uint32_t context = no_context) {
    const std::uint32_t number = first_track(id) + (context == no_context ? 0 : context + 1);
    if (named_.insert(number).second)
      name_track(id, number, context == no_context ? "" : fmt::format(" context {}", context));
    return track_fields(id, number);
  }

  /// Likewise for each port of a bank after the first, and for a pipelined processor's outlets.
  /// These are numbered after all the others.
  std::string track(ComponentId bank, Port port, const std::string& name = "") {
    if (port == Port{}) return track(bank);
    const std::uint32_t next = first_track(static_cast<ComponentId>(scene_->components.size())) +
                               static_cast<std::uint32_t>(ports_.size());
    const auto [entry, fresh] = ports_.try_emplace({bank, port}, next);
    if (fresh)
      name_track(bank, next, name.empty() ? fmt::format(" port {}", unsigned{raw(port)}) : name);
    return track_fields(bank, entry->second);
  }

  std::string outlet(ComponentId processor, PacketKind packet) {
    return is_token(packet) ? track(processor, Port{1}, " tokens")
                            : track(processor, Port{2}, " requests");
  }

  [[nodiscard]] std::uint32_t first_track(ComponentId id) const {
    return 1 + raw(id) * (scene_->contexts + 1);
  }

  [[nodiscard]] std::string track_fields(ComponentId id, std::uint32_t number) const {
    const Part part = (*scene_)[id].part;
    Group group = is_server(part) ? Group::servers : Group::processors;
    if (part == Part::link) group = Group::links;
    return fmt::format(R"("pid":{},"tid":{})", raw(group), number);
  }

  void name_track(ComponentId id, std::uint32_t number, const std::string& suffix) {
    const Component& component = (*scene_)[id];
    const std::string fields = track_fields(id, number);
    add(R"("ph":"M","name":"thread_name",{},"args":{{"name":{}}})", fields,
        json_text(component.name + suffix));
    add(R"("ph":"M","name":"thread_sort_index",{},"args":{{"sort_index":{}}})", fields,
        is_server(component.part) ? first_track(id) : number);
  }

  void slice(const Event& event, std::string_view name, Cycles start, Cycles duration) {
    const std::string blamed = event.resource == no_component
                                   ? ""
                                   : fmt::format(R"(,"args":{{"resource":{}}})",
                                                 json_text((*scene_)[event.resource].name));
    add(R"("ph":"X","cat":"state","name":"{}",{},"ts":{},"dur":{}{})", name, track(event.component),
        start.count(), duration.count(), blamed);
  }

  [[nodiscard]] std::string place(const Event& event) const {
    std::string text =
        fmt::format(R"("source":{},"function":{})", json_text(program_.whence(event.origin)),
                    json_text(program_.function_of(event.origin)));
    if (event.address != isa::Address{}) text += R"(,"address":")" + to_string(event.address) + '"';
    return text;
  }

  void send(const Event& event) {
    if (!scene_->pipelined) return slice(event, "send", event.cycle, event.duration);
    add(R"("ph":"X","cat":"state","name":"send",{},"ts":{},"dur":1,"args":{{{}}})",
        outlet(event.component, event.packet), event.cycle.count(), place(event));
  }

  void firing(const Event& event) {
    add(R"("ph":"X","cat":"firing","name":"{}",{},"ts":{},"dur":{},"args":{{{}}})",
        row(event.opcode).name, track(event.component, event.context), event.start.count(),
        event.duration.count(), place(event));
  }

  void service(const Event& event) {
    const std::string_view kind = packet_names[raw(event.packet)];
    const std::string port = track(event.component, event.port);
    add(R"("ph":"X","cat":"service","name":"{} {}",{},"ts":{},"dur":1,"args":{{{}}})", kind,
        is_token(event.packet) ? "token" : "request", port, event.cycle.count(), place(event));
    if (is_token(event.packet) && shows(event.name.sender, event.name.sent)) {
      arrow("token",
            scene_->pipelined ? outlet(event.name.sender, event.packet)
                              : track(event.name.sender, event.name.context),
            event.name.sent, port, event.cycle);
    }
  }

  void flit(const Event& event) {
    add(R"("ph":"X","cat":"flit","name":"{}",{},"ts":{},"dur":1,"args":{{"channel":{},"sender":{},"sent":{}}})",
        packet_names[raw(event.packet)], track(event.component), event.cycle.count(), event.context,
        json_text((*scene_)[event.name.sender].name), event.name.sent.count());
  }

  void fire(const Event& event) {
    const Enabling& enabling = event.details->enabling;
    if (!shows(enabling.bank, enabling.served)) return;
    const std::string port = track(enabling.bank, enabling.port);
    arrow("enables", port, enabling.served, track(event.component, event.context), event.cycle);
  }

  [[nodiscard]] bool shows(ComponentId id, Cycles cycle) const {
    return id != no_component && scene_->chosen[raw(id)] && scene_->window.contains(cycle);
  }

  /// Each end binds to the slice around it, so it lies in the middle of its cycle.
  void arrow(std::string_view name, const std::string& from, Cycles start, const std::string& to,
             Cycles end) {
    ++arrows_;
    add(R"("ph":"s","cat":"{0}","name":"{0}","id":{1},{2},"ts":{3}.5)", name, arrows_, from,
        start.count());
    add(R"("ph":"f","bp":"e","cat":"{0}","name":"{0}","id":{1},{2},"ts":{3}.5)", name, arrows_, to,
        end.count());
  }

  void counter(const Event& event) {
    add(R"("ph":"C","cat":"queue","name":{},"pid":{},"tid":0,"ts":{},"args":{{"depth":{}}})",
        json_text((*scene_)[event.component].name), raw(Group::queues), event.cycle.count(),
        event.level);
  }

  base::OutputFile file_;
  const isa::Program& program_;
  const Scene* scene_ = nullptr;
  std::set<std::uint32_t> named_;
  std::map<std::pair<ComponentId, Port>, std::uint32_t> ports_;  // their tracks
  std::uint64_t arrows_ = 0;
  bool first_ = true;
  std::string line_;
};

const bool registered = Sinks::add<PerfettoTrace>("perfetto");

}  // namespace
}  // namespace tyne::traces
