#include "tailors/study/reproduce.h"

#include "tailors/base/json_object.h"
#include "tailors/report/run_document.h"
#include "tailors/study/best_y.h"
#include "tailors/study/published.h"
#include "tailors/study/run.h"
#include "tailors/study/swiftiles_accuracy.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal {
namespace {

// The places of the variants in the run.
enum Place : size_t { kNaive, kPrescient, kOverbooked, kBestY };

Json Gains(double prescient, double overbooked) {
  return Object("prescient", prescient, "overbooked", overbooked, "overbooked_over_prescient",
                Ratio(overbooked, prescient, 1));
}

// How many times less of `key` the variant takes than the baseline.
double Gain(const Json& run, const char* key, Place variant, Place baseline) {
  return Ratio(run["results"][baseline][key].get<double>(),
               run["results"][variant][key].get<double>(), 1);
}

Json GainsOverNaive(const Json& run, const char* key) {
  return Gains(Gain(run, key, kPrescient, kNaive), Gain(run, key, kOverbooked, kNaive));
}

// Fig. 1, at the paper's tile size of 51.4M.
Json FixedSizeDistribution(const Pattern& operand) {
  const Shape shape = ShapeOf(51'400'000, ShapeRule::kSquare, WholeOf(operand));
  return Object("tile_size", shape.size(), "occupancy",
                OccupancyJson(OccupanciesAt(operand, shape)));
}

Json PublishedJson(const Origin& origin) {
  const PublishedMatrix* published = FindPublished(origin);
  if (published == nullptr) return nullptr;
  return Object("name", published->name, "same_size", published->HasSizeOf(origin), "speedup",
                Gains(published->prescient_speedup, published->overbooked_speedup), "energy_ratio",
                Gains(published->prescient_energy_ratio, published->overbooked_energy_ratio));
}

// Fig. 9. Few matrices overbook the GLB, so the PE level stands beside it.
Json Streaming(const Trace& trace, const Architecture& architecture) {
  const TilingTrace& tiles = *trace.variants[kOverbooked].tiles;
  const Traffic traffic = CountTraffic(trace.workload, tiles, architecture);
  const Buffers buffers(architecture);
  const auto level = [](const LevelTrace& stationary, const BufferSpec& buffer, const Fetches& own,
                        const Fetches& moving) {
    const BufferStats stats = StatsOf(stationary.occupancies, buffer, own);
    const double refetched = own.refetched_bytes + moving.refetched_bytes;
    return Object("overhead", Ratio(refetched, own.bytes + moving.bytes - refetched),
                  "bumped_share", stats.bumped_share, "reused_share", stats.reused_share);
  };
  return Object("glb", level(tiles.b->glb, buffers.glb_b, traffic.dram_b, traffic.dram_a), "pe",
                level(tiles.a->pe, buffers.pe_a, traffic.glb_a, traffic.glb_b));
}

// How many times more a buffet fetches than a Tailor, on the overbooked tiles.
Json BuffetOverTailor(const Trace& trace, Architecture architecture, Moving moving) {
  architecture.moving = moving;
  const auto traffic = [&](Idiom idiom) {
    architecture.buffer = idiom;
    return CountTraffic(trace.workload, *trace.variants[kOverbooked].tiles, architecture);
  };
  const Traffic tailor = traffic(Idiom::kTailor);
  const Traffic buffet = traffic(Idiom::kBuffet);
  return Object(
      "dram", Ratio(buffet.dram_operand_bytes(), tailor.dram_operand_bytes(), 1), "glb",
      Ratio(buffet.glb_a.bytes + buffet.glb_b.bytes, tailor.glb_a.bytes + tailor.glb_b.bytes, 1));
}

// Fig. 10.
absl::StatusOr<Json> SweepY(Tracer& tracer, const Settings& settings, double prescient_cycles) {
  Json points = Json::array();
  for (const double y : kYLadder) {
    TilerOptions options = settings.tiler;
    options.y = y;
    TAILORS_ASSIGN_OR_RETURN(const Tracer::Choice choice,
                             tracer.Choose("swiftiles", settings.architecture.capacities, options));
    TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, tracer.Evaluate(choice.tiling, settings));
    points.push_back(
        Object("y", y, "speedup", Ratio(prescient_cycles, std::ceil(evaluation.timing.total), 1)));
  }
  return points;
}

}  // namespace

absl::StatusOr<Json> ReproduceOne(Tracer& tracer, const Settings& settings,
                                  const ReproduceOptions& options) {
  if (options.seeds == 0 || options.seeds > 100'000)
    return WrongCall("the number of seeds must be from 1 to 100000");
  if (options.swiftiles_capacity == 0 || options.swiftiles_capacity > kMaxIndex) {
    return WrongCall("the capacity must be from 1 to ", kMaxIndex);
  }
  Settings all = settings;
  all.tiles.reset();
  all.variants = {"naive", "prescient", "overbooked", "best-y", "uniform-occupancy"};
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(tracer, all));
  TAILORS_ASSIGN_OR_RETURN(const Json run, Replay(trace, all));
  TAILORS_ASSIGN_OR_RETURN(Json y_sweep, SweepY(tracer, all, run["results"][kPrescient]["cycles"]));
  const Pattern& a = tracer.workload().a();
  return Object("name", trace.workload.name, "distribution", FixedSizeDistribution(a), "speedup",
                GainsOverNaive(run, "cycles"), "energy_ratio", GainsOverNaive(run, "energy_pj"),
                "published", PublishedJson(trace.workload.a), "streaming",
                Streaming(trace, all.architecture), "buffet_over_tailor",
                Object("pieces", BuffetOverTailor(trace, all.architecture, Moving::kPieces),
                       "rescan", BuffetOverTailor(trace, all.architecture, Moving::kRescan)),
                "y_sweep", std::move(y_sweep), "best_y",
                Object("y", run["results"][kBestY]["y"], "over_prescient",
                       Gain(run, "cycles", kBestY, kPrescient), "over_overbooked",
                       Gain(run, "cycles", kBestY, kOverbooked)),
                "swiftiles",
                StudySwiftiles(a, options.swiftiles_capacity, all.tiler, options.seeds), "run",
                run);
}

}  // namespace tailors::internal
