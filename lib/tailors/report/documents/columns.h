#ifndef TAILORS_REPORT_DOCUMENTS_COLUMNS_H_
#define TAILORS_REPORT_DOCUMENTS_COLUMNS_H_

#include "tailors/report/documents/figures.h"

namespace tailors::internal {

enum class Notation { kText, kExtents, kCount, kTimes, kPercent, kBytes, kMillijoules };

// A column of the table and of the dashboard. It is made of figures, so the CSV has it too.
struct Column {
  // A list, for a column of several figures.
  Json ValueOf(const RunResult& run, const VariantResult& result) const;

  std::string title;
  Notation notation;
  std::vector<const Figure*> figures;
};

// A variant's tiles, time, energy and traffic.
std::span<const Column> TotalsColumns();
// Those of them that a run prints by default.
std::span<const Column> BriefColumns();

// A variant's value in a column, for people.
std::string CellText(const Column& column, const RunResult& run, const VariantResult& result);

// The parts of `cycles_spent`.
std::span<const Column> SpentColumns();

// How one operand fares in one buffer. All four have the same titles.
struct BufferColumns {
  std::string name;  // "glb.a" and so on.
  const BufferResult& (*of)(const VariantResult&);
  std::vector<Column> columns;
};
std::span<const BufferColumns> ColumnsByBuffer();

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_COLUMNS_H_
