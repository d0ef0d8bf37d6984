#include "tailors/study/run.h"

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/stopwatch.h"
#include "tailors/io/read_matrix.h"
#include "tailors/io/tokens.h"
#include "tailors/report/run_document.h"
#include "tailors/study/best_y.h"
#include "tailors/study/guided.h"
#include "tailors/study/position_space.h"

namespace tailors::internal {
namespace {

constexpr absl::string_view kDense = "dense:";

absl::StatusOr<Matrix> MatrixB(const Matrix& a, absl::string_view b, const MatrixFile* b_file) {
  if (b == "transpose") return a.Transposed();
  if (b == "same") return a;
  if (b_file != nullptr) return b_file->matrix;
  const Count width = absl::ConsumePrefix(&b, kDense) ? ParseWhole(b).value_or(0) : 0;
  if (width == 0 || width > kMaxIndex)
    return WrongCall("b: dense:WIDTH needs a width from 1 to ", kMaxIndex);
  return Matrix(Pattern::Dense(static_cast<Index>(width), a.cols())).Transposed();
}

absl::StatusOr<Tracer::Choice> ChooseTiles(Tracer& tracer, const Settings& settings,
                                           VariantTrace& variant) {
  const std::string& name = variant.variant;
  if (name == "fixed") {
    if (!settings.tiles) return WrongCall("the variant 'fixed' needs --tiles");
    return Tracer::Choice{*settings.tiles, {}};
  }
  if (name == "guided") return ChooseGuided(tracer, settings);
  if (name == "best-y") return ChooseBestY(tracer, settings, variant.chosen_y.emplace());
  const char* tiler = name == "naive" ? "dense" : name == "overbooked" ? "swiftiles" : name.c_str();
  return tracer.Choose(tiler, settings.architecture.capacities, settings.tiler);
}

absl::Status TraceVariant(Tracer& tracer, const Settings& settings, VariantTrace& variant) {
  if (variant.variant == "uniform-occupancy") return TraceByPosition(tracer, settings, variant);
  const Stopwatch stopwatch;
  TAILORS_ASSIGN_OR_RETURN(const Tracer::Choice choice, ChooseTiles(tracer, settings, variant));
  variant.tiling_seconds = stopwatch.Seconds();
  variant.tax = choice.tax;
  TAILORS_ASSIGN_OR_RETURN(variant.tiles, tracer.Complete(choice.tiling, settings));
  return absl::OkStatus();
}

}  // namespace

bool IsFile(absl::string_view b) {
  return b != "transpose" && b != "same" && !absl::StartsWith(b, kDense);
}

absl::StatusOr<std::unique_ptr<Tracer>> MakeTracer(const MatrixFile& a, const std::string& name,
                                                   absl::string_view b, const MatrixFile* b_file) {
  TAILORS_ASSIGN_OR_RETURN(const Matrix b_matrix, MatrixB(a.matrix, b, b_file));
  const absl::StatusOr<Workload> workload = Workload::Product(a.matrix, b_matrix);
  if (!workload.ok()) return At(absl::StrCat(a.origin.path, " with --b ", b), workload.status());
  WorkloadFacts identity;
  identity.name = name;
  identity.a = a.origin;
  if (b_file != nullptr) identity.b = b_file->origin;
  return std::make_unique<Tracer>(*workload, std::move(identity));
}

absl::StatusOr<MatrixFile> ReadB(const Settings& settings) {
  ReadOptions options = settings.reader;
  options.member.clear();
  return ReadMatrix(settings.b, options);
}

absl::StatusOr<std::unique_ptr<Tracer>> OpenWorkload(const std::string& path,
                                                     const Settings& settings,
                                                     std::vector<std::string>& warnings) {
  ReadOptions options = settings.reader;
  options.bytes_per_row = kRunBytesPerRow;
  TAILORS_ASSIGN_OR_RETURN(const MatrixFile a, ReadMatrix(path, options));
  warnings.insert(warnings.end(), a.warnings.begin(), a.warnings.end());
  if (!IsFile(settings.b)) return MakeTracer(a, MatrixName(path), settings.b);
  TAILORS_ASSIGN_OR_RETURN(const MatrixFile b, ReadB(settings));
  warnings.insert(warnings.end(), b.warnings.begin(), b.warnings.end());
  return MakeTracer(a, MatrixName(path), settings.b, &b);
}

absl::StatusOr<Trace> TraceVariants(Tracer& tracer, const Settings& settings) {
  // Transposing comes first: it then has all the threads, and its scratch is gone before tiles
  // exist.
  tracer.workload().a();
  if (!tracer.workload().b().dense()) tracer.workload().b_by_k();
  const std::vector<std::string> names = settings.VariantsToRun();
  Trace trace{{}, DumpJson(settings.ToJson()), std::vector<VariantTrace>(names.size())};
  TAILORS_RETURN_IF_ERROR(TryParallelFor(names.size(), [&](size_t i) {
    trace.variants[i].variant = names[i];
    return TraceVariant(tracer, settings, trace.variants[i]);
  }));
  trace.workload = tracer.Facts(settings.counting());
  return trace;
}

absl::StatusOr<Json> Run(Tracer& tracer, const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(tracer, settings));
  return Replay(trace, settings);
}

absl::StatusOr<Settings> SettingsOf(const Trace& trace) {
  TAILORS_ASSIGN_OR_RETURN(Json stored, ParseJson(trace.settings_json, "the trace's settings"));
  Settings settings;
  // A trace may hold a user's own tiler, which this program does not know by name.
  if (stored.is_object()) stored.erase("variants");
  if (const absl::Status status = settings.Apply(stored); !status.ok()) {
    return Failure("the trace's settings: ", status.message());
  }
  settings.variants.clear();
  for (const VariantTrace& variant : trace.variants) settings.variants.push_back(variant.variant);
  return settings;
}

}  // namespace tailors::internal
