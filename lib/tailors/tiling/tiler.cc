#include "tailors/tiling/tiler.h"

#include "absl/strings/str_join.h"
#include "tailors/tiling/dense.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/prescient.h"
#include "tailors/tiling/refined.h"
#include "tailors/tiling/swiftiles.h"

namespace tailors::internal {
namespace {

std::vector<std::pair<std::string, Tiler>>& Tilers() {
  static std::vector<std::pair<std::string, Tiler>> tilers = {{"dense", DenseTiler},
                                                              {"prescient", PrescientTiler},
                                                              {"swiftiles", SwiftilesTiler},
                                                              {"refined", RefinedTiler}};
  return tilers;
}

// The shapes of the stationary and the moving operand.
std::pair<Shape, Shape> SizeLevel(const Tiler& tiler, TileRequest stationary, TileRequest moving,
                                  Tax& tax) {
  stationary.other = moving.operand;
  stationary.other_capacity = moving.capacity;
  moving.other = stationary.operand;
  moving.other_capacity = stationary.capacity;
  const Shape first = SizeOperand(tiler, stationary, tax);
  moving.k = first.k;
  return {first, SizeOperand(tiler, moving, tax)};
}

}  // namespace

TileRequest::TileRequest(const Pattern& pattern, Count buffer_capacity,
                         const TilerOptions& tiler_options)
    : operand(&pattern),
      capacity(buffer_capacity),
      options(tiler_options),
      bound(WholeOf(pattern)) {}

Shape TileRequest::ShapeOfSize(Wide size) const {
  return k ? ShapeAtK(size, *k, bound) : ShapeOf(size, options.shape, bound);
}

bool RegisterTiler(const std::string& name, Tiler tiler) {
  if (FindTiler(name).ok()) return false;
  Tilers().emplace_back(name, std::move(tiler));
  return true;
}

std::vector<std::string> TilerNames() {
  std::vector<std::string> names;
  for (const auto& [name, tiler] : Tilers()) names.push_back(name);
  return names;
}

absl::StatusOr<Tiler> FindTiler(absl::string_view name) {
  for (const auto& [known, tiler] : Tilers()) {
    if (known == name) return tiler;
  }
  return WrongCall("unknown strategy ", Quoted(name), "; use ", absl::StrJoin(TilerNames(), ", "));
}

Shape SizeOperand(const Tiler& tiler, const TileRequest& request, Tax& tax) {
  const Shape shape = tiler(request, tax);
  return {std::clamp(shape.rows, Index{1}, request.bound.rows),
          request.k.value_or(std::clamp(shape.k, Index{1}, request.bound.k))};
}

Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                    const TilerOptions& options, Tax& tax) {
  TileRequest a(workload.a(), capacities.glb_a, options);
  TileRequest b(workload.b(), capacities.glb_b, options);
  a.child_capacity = b.child_capacity = std::min(capacities.pe_a, capacities.pe_b);
  const auto [b_shape, a_shape] = SizeLevel(tiler, b, a, tax);
  const Extents glb{a_shape.rows, b_shape.k, b_shape.rows};
  return {glb, ChoosePeExtents(tiler, workload, glb, capacities, options, tax)};
}

Extents ChoosePeExtents(const Tiler& tiler, const Workload& workload, Extents glb,
                        const Capacities& capacities, const TilerOptions& options, Tax& tax) {
  TileRequest a(workload.a(), capacities.pe_a, options);
  TileRequest b(workload.b(), capacities.pe_b, options);
  a.bound = glb.a();
  b.bound = glb.b();
  const auto [a_shape, b_shape] = SizeLevel(tiler, a, b, tax);
  return {a_shape.rows, a_shape.k, b_shape.rows};
}

}  // namespace tailors::internal
