#include "compilers/common/patchwork.h"

#include <algorithm>

namespace tyne::compilers {

void Patchwork::add(const base::SourcePtr& source, std::size_t from, std::size_t to) {
  parts_.push_back({text_.size(), source, from});
  text_.append(source->text(), from, to - from);
  text_ += '\n';
}

isa::Listing Patchwork::translated(
    const std::function<isa::Listing(const base::SourcePtr&)>& translate) const {
  const base::SourcePtr whole =
      parts_.size() == 1 ? file_ : base::make_source(file_->name(), text_);
  // `own` is how the program's file is to be named.
  const auto move_back = [&](base::SourcePtr& source, base::Position& position,
                             const base::SourcePtr& own) {
    if (source && source != whole) return;
    const std::size_t at = base::raw(position);
    const Part& part = *std::prev(std::ranges::upper_bound(parts_, at, {}, &Part::start));
    source = part.source == file_ ? own : part.source;
    position = static_cast<base::Position>(
        std::min(part.offset + at - part.start, part.source->text().size()));
  };
  const auto move_remark = [&](base::Remark& remark) {
    if (remark.source) move_back(remark.source, remark.position, file_);
  };
  isa::Listing listing;
  try {
    listing = translate(whole);
  } catch (const base::Error& error) {
    base::Diagnostic diagnostic = error.diagnostic();
    move_remark(diagnostic.error);
    std::ranges::for_each(diagnostic.notes, move_remark);
    throw base::Error(diagnostic);
  }
  listing.source = file_;
  for (isa::DraftProcedure& procedure : listing.procedures) {
    for (isa::Draft& draft : procedure.code)
      move_back(draft.origin.source, draft.origin.position, nullptr);
    for (isa::Symbol& symbol : procedure.symbols)
      move_back(symbol.source, symbol.position, nullptr);
  }
  std::ranges::for_each(listing.warnings, move_remark);
  return listing;
}

}  // namespace tyne::compilers
