#include "tailors/compat/convert.h"

#include "tailors/trace/trace_format.h"

namespace tailors::internal::compat {
namespace {

// The deleter of a released operand. It keeps the original, so that Today() need not copy the tiles
// back.
struct Original {
  void operator()(const OperandTrace* copy) const { delete copy; }

  SharedOperand operand;
};

SharedOperand TodaysOperand(const std::shared_ptr<const OperandTrace>& operand,
                            bool position_space) {
  if (operand == nullptr) return nullptr;
  const Original* original = std::get_deleter<Original>(operand);
  if (original != nullptr && std::holds_alternative<Runs>(original->operand->cut) == position_space)
    return original->operand;
  return std::make_shared<const internal::OperandTrace>(position_space ? AsRuns(Today(*operand))
                                                                       : Today(*operand));
}

// A program may have set or cleared the intersections itself.
SharedCounts TodaysCounts(const TilingTrace& trace) {
  const auto* const known = dynamic_cast<const inner::Counts*>(trace.counts.get());
  if (trace.counts != nullptr && known == nullptr) return trace.counts;
  auto counts = std::make_shared<inner::Counts>(known != nullptr ? *known : inner::Counts());
  counts->intersections = trace.intersections
                              ? std::make_shared<const inner::Intersections>(*trace.intersections)
                              : nullptr;
  return counts;
}

}  // namespace

std::shared_ptr<const OperandTrace> Released(const SharedOperand& operand) {
  return {new OperandTrace{StoredNest(*operand), operand->glb, operand->pe}, Original{operand}};
}

TilingTrace Released(const internal::TilingTrace& trace) {
  const std::shared_ptr<const OperandTrace> a = Released(trace.a);
  const auto& intersections = inner::CountsOf(trace).intersections;
  return {trace.tiling,
          std::holds_alternative<RunTiling>(trace.layout()),
          a,
          trace.b == trace.a ? a : Released(trace.b),
          trace.spilled,
          intersections ? std::optional(*intersections) : std::nullopt,
          trace.counts};
}

VariantTrace Released(const internal::VariantTrace& variant) {
  return {variant.variant,        variant.tax,
          variant.chosen_y,       std::make_shared<const TilingTrace>(Released(*variant.tiles)),
          variant.tiling_seconds, variant.chosen_settings};
}

Trace Released(const internal::Trace& trace) {
  Trace released{trace.workload, trace.settings_json, {}, trace.model_version};
  for (const internal::VariantTrace& variant : trace.variants)
    released.variants.push_back(Released(variant));
  return released;
}

internal::OperandTrace Today(const OperandTrace& operand) {
  return {operand.nest, Grouping::Of(operand.nest.rows), Grouping::Of(operand.nest.k), operand.glb,
          operand.pe};
}

internal::TilingTrace Today(const TilingTrace& trace) {
  return {trace.tiling, TodaysOperand(trace.a, trace.position_space),
          TodaysOperand(trace.b, trace.position_space), trace.spilled, TodaysCounts(trace)};
}

internal::Trace Today(const Trace& trace) {
  internal::Trace today{trace.workload, trace.settings_json, {}, trace.model_version};
  for (const VariantTrace& variant : trace.variants) {
    today.variants.push_back(
        {variant.variant, variant.tax, variant.chosen_y,
         variant.tiles ? std::make_shared<const internal::TilingTrace>(Today(*variant.tiles))
                       : nullptr,
         variant.tiling_seconds, variant.chosen_settings});
  }
  return today;
}

}  // namespace tailors::internal::compat
