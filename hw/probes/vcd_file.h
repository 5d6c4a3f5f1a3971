// A file of SystemC's VCD tracing, in a simulation of its own that only passes time.
#pragma once

#include <exception>
#include <mutex>
#include <string>
#include <systemc>
#include <thread>

#include "base/host/output_file.h"
#include "hw/kernel/kernel.h"

namespace tyne::hw {

/// SystemC opens its file by name, adds an extension, dates it and ignores errors. So it is given
/// a pipe, from which a thread copies to the real file. Every failure throws base::Error.
class VcdFile {
 public:
  explicit VcdFile(const std::string& path) : file_(path) {}
  ~VcdFile();
  VcdFile(const VcdFile&) = delete;
  VcdFile& operator=(const VcdFile&) = delete;

  /// The waveform starts at cycle `first`. A nanosecond stands for a cycle.
  void open(Cycles first, const std::string& comment);
  /// Dots in `name` part the scopes. It comes before time passes.
  void add(const std::uint32_t& value, const std::string& name, int bits);
  /// Writes the values as they stand, which then hold up to `cycle`.
  void pass_to(Cycles cycle);
  void close(Cycles end);
  [[nodiscard]] std::uint64_t bytes_written() const { return file_.bytes_written(); }

 private:
  class Visit;

  void copy(Cycles first);
  void shut();

  base::OutputFile file_;
  std::string folder_;
  int pipe_ = -1;
  int keeper_ = -1;  // a writer, so that the pipe does not end before SystemC has opened it
  std::thread copier_;
  std::mutex mutex_;
  std::exception_ptr failure_;  // of the copier
  std::unique_ptr<sc_core::sc_simcontext> context_;
  sc_core::sc_trace_file* trace_ = nullptr;
  Cycles now_;
  bool started_ = false;
};

}  // namespace tyne::hw
