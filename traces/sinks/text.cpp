// The text trace: a line for each firing, as Millichamp prints it (appendix 1.8). The kind `dump`
// adds both memories (appendix 1.7).
#include <fmt/format.h>

#include <optional>
#include <utility>

#include "base/host/output_file.h"
#include "isa/inspection/dump.h"
#include "traces/events/sink.h"

namespace tyne::traces {
namespace {

class TextTrace : public Sink {
 public:
  TextTrace(const std::string& path, const isa::Program& program)
      : file_(path), program_(program) {}

  [[nodiscard]] EventKinds wants() const override { return {EventKind::fire}; }
  [[nodiscard]] std::uint64_t bytes_written() const override { return file_.bytes_written(); }

  void begin(const Scene& scene) override {
    scene_ = &scene;
    file_.open();
    file_.write("{Tyne text trace, format 1}\n");
  }

  void record(const Event& event) override {
    const isa::Firing& firing = event.details->firing;
    const std::string where = scene_->timebase == Timebase::cycle
                                  ? fmt::format("processor {}, ", base::raw(event.component))
                                  : "";
    file_.write(fmt::format("{}:{}  {{{}{}, {}{}}}\n", to_string(firing.address),
                            to_string(firing.instruction, *scene_->atoms), when(event.cycle),
                            store_text(firing.store), where, program_.whence(event.origin)));
    news_ = true;
  }

  void memories(const isa::Stores& stores, Cycles next, bool last) override {
    if (!std::exchange(news_, false) && !last) return;
    file_.write(fmt::format("AM {{before {}}}\n", when(next)));
    for (const std::string& line : dump_active(program_, *scene_->atoms, stores))
      file_.write("  " + line + "\n");
    file_.write("PM\n");
    for (const std::string& line : dump_passive(*scene_->atoms, stores))
      file_.write("  " + line + "\n");
  }

  void close(Cycles /*end*/) override { file_.close(); }

 private:
  [[nodiscard]] std::string when(Cycles cycle) const {
    return fmt::format("{} {}", timebase_names[base::raw(scene_->timebase)], cycle.count());
  }

  base::OutputFile file_;
  const isa::Program& program_;
  const Scene* scene_ = nullptr;
  bool news_ = true;  // whether anything has fired since the last dump
};

class DumpTrace final : public TextTrace {
 public:
  using TextTrace::TextTrace;
  [[nodiscard]] bool wants_memories() const override { return true; }
};

const bool registered = Sinks::add<TextTrace>("text") && Sinks::add<DumpTrace>("dump");

}  // namespace
}  // namespace tyne::traces
