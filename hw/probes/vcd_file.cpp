#include "hw/probes/vcd_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <sysc/tracing/sc_tracing_ids.h>
#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <system_error>
#include <utility>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::hw {
namespace {

/// What SystemC writes before the first values, less its date, version and comment, which differ
/// between hosts; and with the time of those values, which it leaves out.
std::string steady_heading(std::string_view heading, Cycles first) {
  const std::size_t start = std::min(heading.find("$timescale"), heading.size());
  const std::size_t end = heading.find("$comment", heading.find("$enddefinitions"));
  return fmt::format("$version\n Tyne\n$end\n\n{}#{}\n", heading.substr(start, end - start),
                     first.count());
}

}  // namespace

/// While it lasts, SystemC's current simulation is the file's; and no signal can break a write to
/// the pipe, which SystemC would not notice.
class VcdFile::Visit {
 public:
  explicit Visit(sc_core::sc_simcontext* context)
      : outer_(std::exchange(sc_core::sc_curr_simcontext, context)) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &mask_);
  }
  ~Visit() {
    pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
    sc_core::sc_curr_simcontext = outer_;
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;

 private:
  sc_core::sc_simcontext* outer_;
  sigset_t mask_{};
};

VcdFile::~VcdFile() { shut(); }

void VcdFile::open(Cycles first, const std::string& comment) {
  std::error_code ignored;
  std::string folder = std::filesystem::temp_directory_path(ignored) / "tyne-XXXXXX";
  if (mkdtemp(folder.data()) != nullptr) folder_ = folder;
  const std::string pipe = folder + "/pipe.vcd";
  if (!folder_.empty() && mkfifo(pipe.c_str(), S_IRUSR | S_IWUSR) == 0) {
    pipe_ = ::open(pipe.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (pipe_ >= 0) keeper_ = ::open(pipe.c_str(), O_WRONLY | O_CLOEXEC);
  }
  if (keeper_ < 0 || fcntl(pipe_, F_SETFL, 0) != 0) {
    throw base::Error(
        fmt::format("the VCD trace needs a pipe in {}: {}; set TMPDIR to another folder",
                    base::printable(folder), std::generic_category().message(errno)));
  }
  file_.open();
  file_.write("$comment\n" + comment + "$end\n\n");

  const Visit visit(nullptr);
  context_ = enter_new_context();
  copier_ = std::thread([this, first] { copy(first); });
  sc_core::sc_report_handler::set_actions(sc_core::SC_ID_TRACING_TIMESCALE_UNIT_,
                                          sc_core::SC_DO_NOTHING);
  // Time passes before the file exists, so that its first values are dated `first`.
  sc_core::sc_start(to_time(now_ = first));
  trace_ = sc_core::sc_create_vcd_trace_file((folder_ + "/pipe").c_str());
  trace_->set_time_unit(1, sc_core::SC_NS);
}

void VcdFile::add(const std::uint32_t& value, const std::string& name, int bits) {
  const Visit visit(context_.get());
  sc_core::sc_trace(trace_, value, name, bits);
}

void VcdFile::pass_to(Cycles cycle) {
  if (cycle <= now_) return;
  {
    const Visit visit(context_.get());
    sc_core::sc_start(to_time(cycle - std::exchange(now_, cycle)));
  }
  if (!std::exchange(started_, true)) {
    std::error_code ignored;
    std::filesystem::remove_all(std::exchange(folder_, ""), ignored);
  }
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

void VcdFile::close(Cycles end) {
  pass_to(std::max(end, now_ + base::one_cycle));
  shut();
  if (failure_) std::rethrow_exception(failure_);
  file_.close();
}

/// It reads to the end even after a failure, or SystemC would wait for ever.
void VcdFile::copy(Cycles first) {
  std::array<char, 1U << 16U> block{};
  std::string text;
  bool in_heading = true;
  bool failed = false;
  for (ssize_t got = 0; (got = read(pipe_, block.data(), block.size())) > 0;) {
    text.append(block.data(), static_cast<std::size_t>(got));
    if (in_heading) {
      const std::size_t values = text.find("$dumpvars");
      if (values == std::string::npos) continue;
      text = steady_heading(std::string_view(text).substr(0, values), first) + text.substr(values);
      in_heading = false;
    }
    try {
      if (!failed) file_.write(text);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
      failed = true;
    }
    text.clear();
  }
}

void VcdFile::shut() {
  if (context_) {
    const Visit visit(context_.get());
    if (trace_ != nullptr) sc_core::sc_close_vcd_trace_file(std::exchange(trace_, nullptr));
    context_.reset();
  }
  if (keeper_ >= 0) ::close(std::exchange(keeper_, -1));
  if (copier_.joinable()) copier_.join();
  if (pipe_ >= 0) ::close(std::exchange(pipe_, -1));
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(std::exchange(folder_, ""), ignored);
}

}  // namespace tyne::hw
