#include "tailors/compat/tracer.h"

#include "tailors/base/stopwatch.h"
#include "tailors/compat/convert.h"
#include "tailors/engine/open.h"
#include "tailors/engine/replay.h"
#include "tailors/engine/run.h"
#include "tailors/io/read_matrix.h"
#include "tailors/variants/best_y.h"
#include "tailors/variants/guided_search.h"
#include "tailors/variants/uniform_occupancy.h"

namespace tailors::internal::compat {
namespace {

absl::StatusOr<std::unique_ptr<Tracer>> TracerOf(absl::StatusOr<NamedWorkload> named) {
  if (!named.ok()) return named.status();
  return std::make_unique<Tracer>(std::move(named->workload), std::move(named->identity));
}

}  // namespace

absl::StatusOr<Tracer::Choice> Tracer::Choose(const std::string& name, const Capacities& capacities,
                                              TilerOptions options) {
  Architecture architecture;
  architecture.capacities = capacities;
  TAILORS_ASSIGN_OR_RETURN(const SharedWork::TilerChoice choice,
                           work_.Choose(name, architecture, options));
  return Choice{choice.tiling, choice.tax};
}

absl::StatusOr<TilingTrace> Tracer::Tiles(const Tiling& wanted) {
  return Released(work_.Tiles(wanted));
}

Estimate Tracer::Spilled(const TilingTrace& tiles, const CountOptions& options) {
  return work_.Spilled(Today(tiles), Architecture(), options);
}

absl::StatusOr<std::shared_ptr<const TilingTrace>> Tracer::Complete(const Tiling& wanted,
                                                                    const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const auto trace,
                           work_.Complete(wanted, settings, Coverage::kAnyBuffers));
  return std::make_shared<const TilingTrace>(Released(*trace));
}

absl::StatusOr<std::unique_ptr<Tracer>> MakeTracer(const MatrixFile& a, const std::string& name,
                                                   absl::string_view b, const MatrixFile* b_file) {
  return TracerOf(PairOperands(a, name, b, b_file));
}

absl::StatusOr<std::unique_ptr<Tracer>> OpenWorkload(const std::string& path,
                                                     const Settings& settings,
                                                     std::vector<std::string>& warnings) {
  return TracerOf(ReadOperands(path, settings, warnings));
}

absl::StatusOr<Trace> TraceVariants(Tracer& tracer, const Settings& settings) {
  return Released(internal::TraceVariants(tracer.work(), settings, Coverage::kAnyBuffers));
}

absl::StatusOr<MatrixFile> ReadB(const Settings& settings) {
  ReadOptions options = OptionsForA(settings);
  options.member.clear();
  options.undirected = false;
  return ReadMatrix(settings.b, options);
}

absl::StatusOr<Settings> SettingsOf(const Trace& trace) {
  return internal::SettingsOf(Today(trace));
}

absl::StatusOr<Tracer::Choice> ChooseGuided(Tracer& tracer, const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const VariantChoice choice, SearchGrids(tracer.work(), settings));
  return Tracer::Choice{std::get<Tiling>(choice.layout), choice.tax};
}

absl::StatusOr<Tracer::Choice> ChooseBestY(Tracer& tracer, const Settings& settings,
                                           double& chosen_y) {
  TAILORS_ASSIGN_OR_RETURN(const VariantChoice choice,
                           BestYVariant().Choose(tracer.work(), settings));
  chosen_y = choice.chosen_y.value_or(settings.tiler.y);
  return Tracer::Choice{std::get<Tiling>(choice.layout), choice.tax};
}

absl::Status TraceByPosition(Tracer& tracer, const Settings& settings, VariantTrace& variant) {
  const Stopwatch stopwatch;
  TAILORS_ASSIGN_OR_RETURN(const VariantChoice choice,
                           UniformOccupancyVariant().Choose(tracer.work(), settings));
  variant.tax = choice.tax;
  variant.tiling_seconds = stopwatch.Seconds();
  TAILORS_ASSIGN_OR_RETURN(const auto trace,
                           tracer.work().Complete(choice.layout, settings, Coverage::kAnyBuffers));
  variant.tiles = std::make_shared<const TilingTrace>(Released(*trace));
  return absl::OkStatus();
}

}  // namespace tailors::internal::compat
