#include "tailors/io/fibers.h"

namespace tailors::internal {

absl::Status VisitFibers(const Fibers& fibers, absl::FunctionRef<void(Entry, Count)> visit) {
  const Count majors = fibers.by_columns ? fibers.cols : fibers.rows;
  const Count minors = fibers.by_columns ? fibers.rows : fibers.cols;
  const char* major_name = fibers.by_columns ? "column" : "row";
  if (fibers.pointers != majors + 1) {
    return Failure(fibers.pointers, " pointers for ", majors, " ", major_name, "s");
  }
  if (fibers.pointer(0) != fibers.base || fibers.pointer(majors) - fibers.base != fibers.entries) {
    return Failure("the pointers run from ", fibers.pointer(0), " to ", fibers.pointer(majors),
                   ", which is fewer or more entries than the ", fibers.entries, " declared");
  }
  Count position = 0;
  for (Index major = 0; major < majors; ++major) {
    const Count end = fibers.pointer(major + 1) - fibers.base;
    if (end < position || end > fibers.entries) {
      return Failure("the pointer after ", major_name, " ", major + fibers.base,
                     " is out of order");
    }
    for (; position < end; ++position) {
      const Count minor = fibers.index(position) - fibers.base;
      if (minor >= minors) {
        return Failure("index ", static_cast<int64_t>(fibers.index(position)), " in ", major_name,
                       " ", major + fibers.base, " is out of range");
      }
      const auto other = static_cast<Index>(minor);
      visit(fibers.by_columns ? Entry{other, major} : Entry{major, other}, position);
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Matrix> MatrixOfFibers(const Fibers& fibers, absl::FunctionRef<bool(Count)> keep,
                                      Storage storage) {
  Buffer<Entry> entries;
  entries.reserve(fibers.entries);
  TAILORS_RETURN_IF_ERROR(VisitFibers(fibers, [&](Entry entry, Count position) {
    if (keep(position)) entries.push_back(entry);
  }));
  return Matrix::FromEntries(static_cast<Index>(fibers.rows), static_cast<Index>(fibers.cols),
                             std::move(entries), storage);
}

}  // namespace tailors::internal
