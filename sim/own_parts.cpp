#include "sim/own_parts.h"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <set>

#include "base/digest.h"
#include "base/host/output_file.h"

namespace tyne::sim {
namespace {

struct OwnParts {
  std::set<std::pair<std::string, std::string>> choices;
  std::vector<ObserverMaker> observers;
  std::set<std::string> files{"/proc/self/exe"};
  std::string digest;  // of the files, once it is needed

  void add_file_of(const void* code) {
    Dl_info symbol;
    link_map* object = nullptr;
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): as dladdr1 asks
    const int found = dladdr1(code, &symbol, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP);
    // The executable has no name here.
    if (found != 0 && *object->l_name != '\0' && files.insert(object->l_name).second)
      digest.clear();
  }
};

OwnParts& own_parts() {
  static OwnParts parts;
  return parts;
}

}  // namespace

void note_own_choice(const std::string& key, const std::string& value, const void* code) {
  own_parts().choices.emplace(key, value);
  own_parts().add_file_of(code);
}

void add_own_observer(ObserverMaker make, const void* code) {
  own_parts().observers.push_back(std::move(make));
  own_parts().add_file_of(code);
}

std::vector<std::unique_ptr<traces::Sink>> make_own_observers(const hw::Setup& setup) {
  std::vector<std::unique_ptr<traces::Sink>> made;
  for (const ObserverMaker& make : own_parts().observers) {
    if (auto observer = make(setup)) made.push_back(std::move(observer));
  }
  return made;
}

std::string own_build(const base::Settings& settings) {
  OwnParts& parts = own_parts();
  const auto chosen = [&](const auto& choice) {
    return settings.choice(choice.first) == choice.second;
  };
  if (parts.observers.empty() && std::ranges::none_of(parts.choices, chosen)) return "";
  if (parts.digest.empty()) {
    // In an order that no path decides.
    std::set<std::string> digests;
    for (const std::string& file : parts.files)
      digests.insert(base::digest_of(base::contents_of(file)));
    base::Digest all;
    for (const std::string& digest : digests) all.add(digest);
    parts.digest = all.take();
  }
  return parts.digest;
}

}  // namespace tyne::sim
