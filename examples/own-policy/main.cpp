// A scheduling policy from outside Tyne. With arguments this program is the tyne command, and
// without any it compares the policy with two of Tyne's.
#include <tyne/tyne.h>

#include <iostream>

namespace {

/// Takes the newest and the oldest instruction in turn.
class Alternate : public tyne::Policy {
 public:
  std::size_t choose(const tyne::Queue& queue) override {
    newest_ = !newest_;
    return newest_ ? queue.size() - 1 : 0;
  }

 private:
  bool newest_ = false;
};

}  // namespace

int main(int argc, char** argv) try {
  tyne::add_policy("alternate",
                   [](std::uint64_t /*seed*/) { return std::make_unique<Alternate>(); });
  if (argc > 1) return tyne::command(argc, argv);

  for (const std::string policy : {"fifo", "lifo", "alternate"}) {
    const tyne::Result result =
        tyne::run({"fibonacci.sasl", "-c", "small", "--set", "ready_queue.policy=" + policy});
    std::cout << policy << ": " << result.cycles << " cycles, " << result.status << ", "
              << result.output;
  }
  return 0;
} catch (const tyne::Error& error) {
  std::cerr << error.what();
  return 2;
}
