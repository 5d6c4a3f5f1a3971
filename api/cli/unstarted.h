// What becomes of an earlier run's files when a new run that was to replace them cannot start.
#pragma once

#include <string>
#include <vector>

namespace tyne::cli {

/// Makes the statistics and the report that the command's `words` name say why it did not start,
/// so that nobody takes the earlier run's for its own. The words need not be a valid command, and
/// no file is touched unless Tyne wrote it as one of those.
void disown_earlier_results(const std::vector<std::string>& words, const std::string& message);

}  // namespace tyne::cli
