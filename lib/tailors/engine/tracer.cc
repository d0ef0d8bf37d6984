#include "tailors/engine/tracer.h"

#include "tailors/base/memory.h"
#include "tailors/dataflow/loaded.h"
#include "tailors/model/cache_policy.h"
#include "tailors/tiling/grown.h"
#include "tailors/tiling/locator.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/runs.h"
#include "tailors/tiling/tiler_registry.h"

namespace tailors::internal {
namespace {

// An outline saves memory, but some of its tiles must be counted again. So an operand keeps all its
// tiles if they are at most kTilesAlwaysKept, plus one for every kNonzerosPerKeptTile nonzeros of
// A.
constexpr Count kTilesAlwaysKept = Count{1} << 21;
constexpr Count kNonzerosPerKeptTile = 16;

// A dense operand is never built, but its tiles are.
absl::Status CheckDenseTiles(const Pattern& operand, Count tiles) {
  constexpr Count kBytesPerTile = 32;  // At both levels.
  if (!operand.dense() || tiles <= MemoryLimitBytes() / kBytesPerTile) return absl::OkStatus();
  return TooLarge("the dense operand has ", tiles,
                  " tiles, more than the memory holds; use a smaller width");
}

bool Fits(const OperandTrace& operand, Count glb_capacity, Count pe_capacity) {
  return operand.glb.occupancies.max() <= glb_capacity &&
         operand.pe.occupancies.max() <= pe_capacity;
}

Index MeanRows(Index rows, const LevelTrace& level) {
  return static_cast<Index>(CeilDiv(rows, std::max<Count>(1, level.tiles.size())));
}

// The mean rows and k of one operand's grown tiles.
Shape MeanShape(const OperandTrace& operand, bool in_glb) {
  const TileSet& tiles = (in_glb ? operand.glb : operand.pe).tiles;
  Count rows = 0;
  Count k = 0;
  for (Index i = 0; i < tiles.size(); ++i) {
    const Box box = *BoxOfTile(operand.cut, operand.rows, in_glb, i, tiles.grid.indices()[i]);
    rows += box.rows.size();
    k += box.k.size();
  }
  const auto mean = [&](Count sum) {
    return tiles.size() == 0 ? 1 : static_cast<Index>(CeilDiv(sum, tiles.size()));
  };
  return {mean(rows), mean(k)};
}

}  // namespace

Tracer::Tracer(Workload workload, WorkloadFacts identity)
    : workload_(std::move(workload)),
      identity_(std::move(identity)),
      most_whole_tiles_(kTilesAlwaysKept + workload_.a().nonzeros() / kNonzerosPerKeptTile) {
  identity_.extents = {workload_.m(), workload_.k(), workload_.n()};
}

Tracer::~Tracer() = default;

const OutputCounter& Tracer::Counter() {
  return *counter_.Get([this] { return std::make_unique<OutputCounter>(workload_); });
}

std::shared_ptr<const RowOrder> Tracer::OrderUnder(const Settings& settings) {
  if (original_ != nullptr) return original_->OrderUnder(settings);
  const ReorderRequest request = settings.OrderFor(workload_);
  return orders_.Get(request, [&] {
    RowOrder order = FindOrder(workload_, request);
    cache_.AddSize(SizeInTiles(order.rows));
    return Share(std::move(order));
  });
}

std::shared_ptr<SharedWork> Tracer::InOrder(const Settings& settings) {
  if (original_ != nullptr) return original_->InOrder(settings);
  if (settings.reorder == Reorder::kNone) return {std::shared_ptr<SharedWork>(), this};
  const std::shared_ptr<Tracer> reordered = reordered_.Get(settings.OrderFor(workload_), [&] {
    const std::shared_ptr<const RowOrder> order = OrderUnder(settings);
    auto made = std::make_shared<Tracer>(Reordered(workload_, *order), identity_);
    made->identity_.reorder = order->facts;
    made->original_ = this;
    made->most_whole_tiles_ = most_whole_tiles_;
    made->set_sample_budget(cache_.sample_budget());
    cache_.AddSize(workload_.a().nonzeros() + workload_.m());  // With the tiles that it will hold.
    return made;
  });
  reordered->Trim();
  return reordered;
}

absl::StatusOr<SharedWork::TilerChoice> Tracer::Choose(const std::string& name,
                                                       const Architecture& architecture,
                                                       TilerOptions options) {
  TAILORS_ASSIGN_OR_RETURN(const Tiler tiler, FindTiler(name));
  if (BasisOfTiler(name) < Basis::kSample) options = {.shape = options.shape};
  const Dataflow& dataflow = DataflowOf(architecture);
  const Room room = Room::Of(architecture);
  const auto choose = [&] {
    TilerChoice choice;
    choice.tiling = dataflow.ChooseTiling(tiler, workload_, room, options, choice.tax);
    return choice;
  };
  if (TilerMayChange(name)) return choose();
  return choices_.Get({&dataflow, name, room, options}, choose);
}

Tracer::OperandOr Tracer::Hold(CutOperand operand) {
  cache_.AddSize(operand.pe.size() + operand.rows.tiles() + 4 * Count{operand.slabs.tiles()});
  return TraceOperand(std::move(operand));
}

Tracer::OperandOr Tracer::Outline(const Pattern& operand, Shape outer, Shape inner,
                                  Count pe_capacity, bool with_grid) {
  const Nest nest = NestOf(operand, outer, inner);
  const Grid grid = {&operand, outer.rows, outer.k, inner.rows, inner.k};
  const auto pays = [&] {
    if (std::min(operand.nonzeros(), Count{nest.rows.tiles()} * nest.k.tiles()) <=
        most_whole_tiles_)
      return false;
    const TileGlimpse glimpse = glimpses_.Get(grid, [&] { return GlimpseTiles(operand, nest); });
    return glimpse.tiles > most_whole_tiles_ && glimpse.fullest <= pe_capacity;
  };
  if (operand.dense() || (with_grid && !pays())) return OnGrid(operand, outer, inner);
  SharedOperand outline = outlines_.Get({grid, with_grid}, [&] {
    SharedOperand made = OutlineOperand(operand, nest, with_grid);
    cache_.AddSize(made->pe.tiles.grid.nonzeros() + made->rows.parent.size() / 4);
    return made;
  });
  TAILORS_RETURN_IF_ERROR(CheckFullestTile(*outline));
  return outline;
}

Tracer::OperandOr Tracer::OnGrid(const Pattern& operand, Shape outer, Shape inner) {
  return grids_.Get({&operand, outer.rows, outer.k, inner.rows, inner.k}, [&]() -> OperandOr {
    const Nest nest = NestOf(operand, outer, inner);
    TAILORS_RETURN_IF_ERROR(CheckDenseTiles(operand, Count{nest.rows.tiles()} * nest.k.tiles()));
    return Hold(CutOperand::OnGrid(nest, ExtractTiles(operand, nest)));
  });
}

Tracer::OperandOr Tracer::InRuns(const Pattern& operand, Runs runs) {
  return runs_.Get({&operand, runs}, [&]() -> OperandOr {
    TAILORS_RETURN_IF_ERROR(CheckDenseTiles(operand, CountRuns(operand.nonzeros(), runs)));
    TAILORS_ASSIGN_OR_RETURN(CutOperand cut, CutIntoRuns(operand, runs));
    return Hold(std::move(cut));
  });
}

absl::StatusOr<TilingTrace> Tracer::OutlinesOf(const Tiling& wanted, const Architecture& machine) {
  const Outlines outlines = TraitsOf(machine.dataflow).outlines;
  if (outlines == Outlines::kNever || machine.intersection != Intersection::kIdeal)
    return TilesOf(wanted);
  TilingTrace trace;
  trace.tiling = wanted.ClippedTo(identity_.extents);
  const auto& [glb, pe] = trace.tiling;
  const bool always = outlines == Outlines::kAlways;
  const Capacities room = always ? Capacities{kSaturated, kSaturated, kSaturated, kSaturated}
                                 : CapacitiesFor(machine, trace.tiling);
  TAILORS_ASSIGN_OR_RETURN(trace.a,
                           Outline(workload_.a(), glb.a(), pe.a(), room.pe_a, !always || pe.m > 1));
  TAILORS_ASSIGN_OR_RETURN(trace.b, Outline(workload_.b(), glb.b(), pe.b(), room.pe_b, true));
  // Where one operand overbooks, the model may need the other's single tiles too.
  if (Fits(*trace.a, room.glb_a, room.pe_a) && Fits(*trace.b, room.glb_b, room.pe_b)) return trace;
  return TilesOf(wanted);
}

absl::StatusOr<TilingTrace> Tracer::TilesOf(const Tiling& wanted) {
  TilingTrace trace;
  trace.tiling = wanted.ClippedTo(identity_.extents);
  const auto& [glb, pe] = trace.tiling;
  TAILORS_ASSIGN_OR_RETURN(trace.a, OnGrid(workload_.a(), glb.a(), pe.a()));
  TAILORS_ASSIGN_OR_RETURN(trace.b, OnGrid(workload_.b(), glb.b(), pe.b()));
  return trace;
}

absl::StatusOr<TilingTrace> Tracer::TilesOf(const RunTiling& runs) {
  TilingTrace trace;
  TAILORS_ASSIGN_OR_RETURN(trace.a, InRuns(workload_.a(), runs.a));
  TAILORS_ASSIGN_OR_RETURN(trace.b, InRuns(workload_.b(), runs.b));
  const auto [m, k, n] = identity_.extents;
  trace.tiling = Tiling{{MeanRows(m, trace.a->glb), k, MeanRows(n, trace.b->glb)},
                        {MeanRows(m, trace.a->pe), k, MeanRows(n, trace.b->pe)}}
                     .ClippedTo(identity_.extents);
  return trace;
}

absl::StatusOr<TilingTrace> Tracer::TilesOf(const Growth& growth) {
  return grown_.Get(growth, [&]() -> absl::StatusOr<TilingTrace> {
    TAILORS_ASSIGN_OR_RETURN(GrownOperands cut, GrowTiles(workload_, growth));
    TilingTrace trace;
    TAILORS_ASSIGN_OR_RETURN(trace.a, Hold(std::move(cut.a)));
    TAILORS_ASSIGN_OR_RETURN(trace.b, Hold(std::move(cut.b)));
    const Shape b = MeanShape(*trace.b, true);
    trace.tiling = {{MeanShape(*trace.a, true).rows, b.k, b.rows},
                    {MeanShape(*trace.a, false).rows, b.k, MeanShape(*trace.b, false).rows}};
    return trace;
  });
}

absl::StatusOr<TilingTrace> Tracer::Tiles(const Layout& layout) {
  return std::visit([this](const auto& kind) { return TilesOf(kind); }, layout);
}

absl::StatusOr<TilingTrace> Tracer::TilesToScore(const Layout& layout,
                                                 const Architecture& machine) {
  const Tiling* const grid = std::get_if<Tiling>(&layout);
  return grid != nullptr ? OutlinesOf(*grid, machine) : Tiles(layout);
}

Estimate Tracer::CountOnce(const Countable& what, const CountOptions& options,
                           absl::FunctionRef<Estimate()> count) {
  return output_counts_.Get(what, options, count,
                            [](const Estimate& found) { return found.sampled; });
}

Estimate Tracer::Spilled(const TilingTrace& tiles, const Architecture& architecture,
                         const CountOptions& options) {
  const Dataflow& dataflow = DataflowOf(architecture, tiles);
  const Count ways = dataflow.traits().merges_in_phases ? architecture.merge_ways : 0;
  return CountOnce(std::tuple(&dataflow, tiles.layout(), ways), options, [&] {
    return dataflow.CountSpills({Counter(), tiles, architecture, {.outputs = options}, cache_});
  });
}

absl::StatusOr<SharedCounts> Tracer::Counts(const TilingTrace& tiles,
                                            const Architecture& architecture,
                                            const CountPlan& plan) {
  return DataflowOf(architecture, tiles)
      .CountFromMatrix({Counter(), tiles, LoadedWith(tiles.tiling, architecture), plan, cache_});
}

absl::StatusOr<SharedCounts> Tracer::RefinedCounts(const WorkloadFacts& facts,
                                                   const TilingTrace& tiles,
                                                   const Architecture& architecture,
                                                   const CountPlan& plan) {
  return DataflowOf(architecture, tiles)
      .RefineCounts({Counter(), tiles, LoadedWith(tiles, facts, architecture), plan, cache_},
                    facts);
}

absl::StatusOr<TilingTrace> Tracer::Counted(const Layout& layout, const Settings& settings,
                                            Coverage coverage) {
  const Architecture& architecture = settings.architecture;
  TAILORS_ASSIGN_OR_RETURN(
      const Layout admitted,
      DataflowOf(architecture).Admit(layout, identity_.extents, workload_.b().dense()));
  TAILORS_ASSIGN_OR_RETURN(TilingTrace tiles, coverage == Coverage::kResultOnly
                                                  ? TilesToScore(admitted, architecture)
                                                  : Tiles(admitted));
  TAILORS_ASSIGN_OR_RETURN(tiles.counts,
                           Counts(tiles, architecture, CountPlan::Of(settings, coverage)));
  // The spills come last, since their work divides evenly among threads that have finished other
  // variants.
  tiles.spilled = Spilled(tiles, architecture, settings.counting());
  return tiles;
}

// Grid points often repeat a variant's tiles and machine: those of N and P do not change with y.
absl::StatusOr<std::shared_ptr<const TilingTrace>> Tracer::Refined(TilingTrace tiles,
                                                                   const Settings& settings,
                                                                   Coverage coverage) {
  const Architecture& machine = settings.architecture;
  const WorkloadFacts facts = Facts(settings.counting());
  const CountRequest request{Counter(), tiles, machine, CountPlan::Of(settings, coverage), cache_};
  const auto refine = [&] {
    constexpr Count kSizeInTiles = 64;
    cache_.AddSize(kSizeInTiles);
    return RefinedCounts(facts, tiles, machine, request.plan);
  };
  TAILORS_ASSIGN_OR_RETURN(
      tiles.counts,
      request.Remember(std::tuple(machine, RevisionOfPolicies(machine), request.plan), refine));
  return Share(std::move(tiles));
}

WorkloadFacts Tracer::Facts(const CountOptions& options) {
  // No order changes these counts. Taking the original's gives every order the same sample, too.
  if (original_ != nullptr) {
    if (Counter().KnowsNonzeros())
      original_->Counter().RememberNonzeros(Counter().Nonzeros({Counting::kExact}).value);
    WorkloadFacts facts = original_->Facts(options);
    facts.reorder = identity_.reorder;
    return facts;
  }
  const Workload::Effectual& effectual =
      effectual_.Get([this] { return workload_.CountEffectual(); });
  WorkloadFacts facts = identity_;
  facts.multiplies = Counter().multiplies();
  facts.output_nonzeros =
      CountOnce(std::nullopt, options, [&] { return Counter().Nonzeros(options); });
  facts.effectual_nonzeros = effectual.nonzeros;
  facts.effectual_rows = effectual.rows;
  facts.effectual_a = {effectual.nonzeros_of_a, effectual.rows_of_a};
  return facts;
}

void Tracer::Trim() {
  constexpr Count kFewTiles = 1 << 16;
  if (cache_.size_in_tiles() < kFewTiles + workload_.a().nonzeros() / 4 && !cache_.IsShortOfRoom())
    return;
  cache_.DropUnused();
  grown_.DropUnused();
  grids_.DropUnused();
  glimpses_.DropUnused();
  outlines_.DropUnused();
  runs_.DropUnused();
  orders_.DropUnused();
  reordered_.DropUnused();
}

}  // namespace tailors::internal
