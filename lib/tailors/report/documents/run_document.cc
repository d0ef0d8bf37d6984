#include "tailors/report/documents/run_document.h"

#include "tailors/report/documents/run_fields.h"
#include "tailors/report/explain/explanation.h"

namespace tailors::internal {
namespace {

Json ClockJson(const WallClock& clock) {
  JsonWriter io(Json::object());
  io("read_seconds", clock.read_seconds);
  io.Optional("trace_seconds", clock.trace_seconds);
  io("replay_seconds", clock.replay_seconds);
  Json json = std::move(io).Finish();
  if (clock.reorder_seconds) json["reorder_seconds"] = *clock.reorder_seconds;
  for (const auto& [variant, seconds] : clock.tiling_seconds_by)
    json["tiling_seconds_by"][variant] = seconds;
  return json;
}

Json ArithmeticJson(const Arithmetic& arithmetic) {
  return Object("area_mm2", arithmetic.area_mm2(), "multiplier_area_mm2",
                arithmetic.multiplier_area_mm2, "adder_area_mm2", arithmetic.adder_area_mm2);
}

// Model version 1 had no `by_tile_pair`. It counted no pairs for runs, or for a dense B.
void InferTilePairs(const Json& document, RunResult& run) {
  const bool dense = IsDense(run.settings.b);
  for (size_t i = 0; i < run.results.size(); ++i) {
    VariantResult& result = run.results[i];
    if (!result.intersection ||
        document.at("results").at(i).at("intersection").contains("by_tile_pair"))
      continue;
    result.intersection->by_tile_pair =
        !(dense || result.position_space) || result.intersection->steps == 0;
  }
}

// Adds "reason" and "why" to each result, and to each gain over prescient.
void AddReasons(const RunResult& run, Json& document) {
  const auto add = [](Json& entry, const Explanation& explanation) {
    Extend(entry, "reason", explanation.reason, "why", explanation.text);
  };
  for (size_t i = 0; i < run.results.size(); ++i)
    add(document["results"][i], ExplainAlone(run, run.results[i]));
  // The headline is usually among the ratios too.
  const VariantResult* headline =
      document.contains("headline") ? FindResult(run, kHeadlineVariant) : nullptr;
  const Explanation of_headline = headline != nullptr ? Explain(run, *headline) : Explanation();
  if (headline != nullptr) add(document["headline"], of_headline);
  for (size_t i = 0; i < run.ratios.size(); ++i) {
    const VariantResult* result = FindResult(run, run.ratios[i].variant);
    if (result != nullptr && run.ratios[i].baseline == kHeadlineBaseline)
      add(document["ratios"][i], result == headline ? of_headline : Explain(run, *result));
  }
}

}  // namespace

Json DocumentOf(const RunResult& run) {
  JsonWriter io(Object("schema", "tailors.run/1"));
  MapFields(io, run);
  io("sram", run.sram());
  io("arithmetic", ArithmeticJson(run.arithmetic()));
  io("area_leaves_out", std::string(kLeftOutOfTheArea));
  io("notes", NotesOf(run));
  io.Optional("headline", HeadlineOf(run));
  if (run.timing) io("timing", ClockJson(*run.timing));
  Json document = std::move(io).Finish();
  AddReasons(run, document);
  return document;
}

Json DocumentOf(const DemoResult& demo) {
  Json document = NewDocument("tailors.demo/1");
  Json& runs = document["runs"] = Json::array();
  for (const RunResult& run : demo.runs) runs.push_back(DocumentOf(run));
  return document;
}

absl::StatusOr<RunResult> ReadRunDocument(const Json& document, Missing missing) {
  TAILORS_ASSIGN_OR_RETURN(RunResult run, ReadMapped<RunResult>(document, missing));
  InferTilePairs(document, run);
  return run;
}

}  // namespace tailors::internal
