// tyne_validation FOLDER: measures there, and prints docs/validation.md with its tables made
// afresh. It fails if an error is greater than the page allows.
#include <fmt/format.h>

#include <cstdio>

#include "base/diagnostic.h"
#include "base/host/output_file.h"
#include "tools/validation/page.h"

int main(int argc, char** argv) {
  using namespace tyne;
  try {
    if (argc != 2) throw base::Error("usage: tyne_validation FOLDER");
    tools::Page page(argv[1]);
    compare_with_booksim(page);
    compare_with_manchester(page);
    compare_with_theory(page);
    fmt::print("{}", page.rewritten(base::contents_of(TYNE_ROOT "/docs/validation.md")));
    if (!page.agrees()) throw base::Error("an error is greater than the page allows");
  } catch (const std::exception& error) {
    static_cast<void>(std::fputs(error.what(), stderr));
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
