#include "api/cli/unstarted.h"

#include "api/cli/host.h"
#include "base/diagnostic.h"
#include "base/host/output_file.h"
#include "traces/report/page.h"
#include "traces/statistics_json.h"

namespace tyne::cli {
namespace {

std::vector<std::string> files_named(const std::vector<std::string>& words,
                                     const std::string& option) {
  std::vector<std::string> paths;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] == option && i + 1 < words.size()) paths.push_back(words[i + 1]);
    if (words[i].starts_with(option + "=")) paths.push_back(words[i].substr(option.size() + 1));
  }
  return paths;
}

void replace_or_warn(const std::string& path, const std::string& text) {
  try {
    base::replace_file(path, text);
  } catch (const base::Error& error) {
    print_message(base::render(
        {nullptr, {}, error.diagnostic().error.text + "; it still holds an earlier run's figures"},
        "warning"));
  }
}

}  // namespace

void disown_earlier_results(const std::vector<std::string>& words, const std::string& message) {
  for (const std::string& path : files_named(words, "--stats")) {
    if (traces::is_statistics(base::contents_of(path)))
      replace_or_warn(path, traces::unstarted_json(message, TYNE_VERSION));
  }
  for (const std::string& path : files_named(words, "--report")) {
    if (!traces::report::is_page(base::contents_of(path))) continue;
    traces::report::Page page("Tyne: the run could not start");
    page.listing(message);
    replace_or_warn(path, page.html(""));
  }
}

}  // namespace tyne::cli
