#include "base/host/deep_stack.h"

#include <pthread.h>

#include <cstddef>
#include <exception>

namespace tyne::base {
namespace {

constexpr std::size_t stack_bytes = std::size_t{128} << 20U;  // only what is touched takes memory

struct Task {
  const std::function<void()>& work;
  std::exception_ptr thrown;
};

void* perform(void* argument) {
  Task& task = *static_cast<Task*>(argument);
  try {
    task.work();
  } catch (...) {
    task.thrown = std::current_exception();
  }
  return nullptr;
}

}  // namespace

void run_on_deep_stack(const std::function<void()>& work) {
  Task task{work, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  pthread_t thread{};
  const bool started = pthread_create(&thread, &attributes, perform, &task) == 0;
  pthread_attr_destroy(&attributes);
  // A host that allows no further thread can still compile any ordinary program.
  if (!started) return work();
  pthread_join(thread, nullptr);
  if (task.thrown) std::rethrow_exception(task.thrown);
}

}  // namespace tyne::base
