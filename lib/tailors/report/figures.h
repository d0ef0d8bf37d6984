#ifndef TAILORS_REPORT_FIGURES_H_
#define TAILORS_REPORT_FIGURES_H_

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "tailors/config/setting_table.h"
#include "tailors/engine/result.h"

namespace tailors::internal {

// One figure of one variant's result: a column of the CSV.
struct Figure {
  std::string key;
  const char* type;  // As in JSON Schema.
  std::string unit;
  std::string help;
  // Null where the result has no such figure.
  std::function<Json(const RunResult&, const VariantResult&)> value;
  const Setting* setting = nullptr;  // If it is one.
};

// In the CSV's order. Users count columns, so a new figure goes at the end.
std::span<const Figure> Figures();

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

// How one operand fares in one buffer. All four have the same titles.
struct BufferColumns {
  std::string name;  // "glb.a" and so on.
  const BufferResult& (*of)(const VariantResult&);
  std::vector<Column> columns;
};
std::span<const BufferColumns> ColumnsByBuffer();

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_FIGURES_H_
