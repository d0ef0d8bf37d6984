#ifndef TAILORS_REPORT_DOCUMENTS_FIGURES_H_
#define TAILORS_REPORT_DOCUMENTS_FIGURES_H_

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "tailors/config/setting_table.h"
#include "tailors/engine/result.h"
#include "tailors/report/explain/explanation.h"

namespace tailors::internal {

// What the figures of one variant are read from: a row of the CSV. It points into a run.
class ResultRow {
 public:
  ResultRow(const RunResult& run, const VariantResult& result) : run_(run), result_(result) {}

  const RunResult& run() const { return run_; }
  const VariantResult& result() const { return result_; }

  // Worked out on first use, and kept for the row's other figures.
  const Explanation& explanation() const {
    if (!explanation_) explanation_ = Explain(run_, result_);
    return *explanation_;
  }

 private:
  const RunResult& run_;
  const VariantResult& result_;
  mutable std::optional<Explanation> explanation_;
};

// One figure of one variant's result: a column of the CSV.
struct Figure {
  std::string key;
  const char* type;  // As in JSON Schema.
  std::string unit;
  std::string help;
  // Null where the result has no such figure.
  std::function<Json(const ResultRow&)> value;
  const Setting* setting = nullptr;  // If the column is a setting.
};

// In the CSV's order. Users' scripts may pick columns by position, so a new figure goes at the end.
std::span<const Figure> Figures();

// One operand's buffer at one level.
struct NamedBuffer {
  // The key of one of its figures, such as "glb_a_tiles".
  std::string KeyOf(const char* figure) const;

  const char* name;  // "glb.a" and so on.
  const BufferResult& (*of)(const VariantResult&);
};

std::span<const NamedBuffer> NamedBuffers();

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_FIGURES_H_
