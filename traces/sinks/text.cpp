// The text trace: a line for each firing, as Millichamp prints it (appendix 1.8).
#include <fmt/core.h>

#include "base/output_file.h"
#include "traces/sink.h"

namespace tyne::traces {
namespace {

class TextTrace : public Sink {
 public:
  TextTrace(const std::string& path, const isa::Program& program) : file_(path), program_(program) {
    file_.write("{Tyne text trace, format 1}\n");
  }

  void fire(const FireEvent& event) override {
    std::string when;
    if (event.cycle) {
      when = fmt::format("cycle {}, processor {}, ", event.cycle->count(), event.processor);
    } else if (event.step) {
      when = fmt::format("step {}, ", *event.step);
    }
    file_.write(fmt::format("{}:{}  {{{}{}}}\n", to_string(event.firing.address),
                            to_string(event.firing.instruction, program_.atoms()), when,
                            program_.whence(event.firing.instruction.origin)));
  }

  void close() override { file_.close(); }

 private:
  base::OutputFile file_;
  const isa::Program& program_;
};

const bool registered = Sinks::add<TextTrace>("text");

}  // namespace
}  // namespace tyne::traces
