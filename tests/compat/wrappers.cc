// Released functions that the release's own programs do not call, or never call from outside
// namespace tailors, where a function is found by the types of its arguments.
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tailors/matrix/generate.h"
#include "tailors/report/csv.h"
#include "tailors/report/run_document.h"
#include "tailors/simulator/loop_nest.h"
#include "tailors/study/best_y.h"
#include "tailors/study/objective.h"
#include "tailors/study/position_space.h"
#include "tailors/study/run.h"
#include "tailors/study/swiftiles_accuracy.h"
#include "tailors/sweep/summary.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/uniform_occupancy.h"
#include "tailors/trace/facts_json.h"
#include "tailors/trace/intersections.h"

namespace {

class Wrappers : public testing::Test {
 protected:
  Wrappers() {
    settings_.architecture.capacities = {500, 500, 60, 60};
    settings_.variants = {"prescient", "best-y", "uniform-occupancy"};
    run_ = tailors::Run(tracer_, settings_).value();
  }

  tailors::Tracer tracer_{tailors::Workload(tailors::Generate({"rmat", 512, 0, 3000}).value()), {}};
  tailors::Settings settings_;
  tailors::Json run_;
};

TEST_F(Wrappers, ACompleteTraceGivesWhatARunDoesOnTodaysMachine) {
  const tailors::Architecture& machine = settings_.architecture;
  const tailors::Tiling tiling =
      tracer_.Choose("prescient", machine.capacities, settings_.tiler)->tiling;
  const tailors::Evaluation evaluation =
      Evaluate(tracer_.Facts({}), *tracer_.Complete(tiling, settings_).value(), machine).value();
  EXPECT_EQ(std::ceil(evaluation.timing.total), run_["results"][0]["cycles"]);
}

TEST_F(Wrappers, TheStagesOneByOneGiveWhatARunDoes) {
  // The released stages have none that traces the schedule, so they are the released machine's.
  settings_.architecture = {.capacities = settings_.architecture.capacities};
  run_ = tailors::Run(tracer_, settings_).value();
  const tailors::Workload& workload = tracer_.workload();
  const tailors::Architecture& machine = settings_.architecture;
  const tailors::Tiler tiler = tailors::FindTiler("prescient").value();
  tailors::Tax tax;
  tailors::TilingTrace trace;
  trace.tiling = ChooseTiling(tiler, workload, machine.capacities, {}, tax);
  const auto [glb, pe] = trace.tiling;
  EXPECT_EQ(ChoosePeExtents(tiler, workload, glb, machine.capacities, {}, tax), pe);
  const tailors::Nest a = NestOf(workload.a(), glb.a(), pe.a());
  const tailors::Nest b = NestOf(workload.b(), glb.b(), pe.b());
  trace.a = TraceOperand(a, ExtractTiles(workload.a(), a)).value();
  trace.b = TraceOperand(b, ExtractTiles(workload.b(), b)).value();
  trace.spilled = tailors::OutputCounter(workload).Spilled(
      {workload, a, b, trace.a->pe.tiles, trace.b->pe.tiles}, {});

  const tailors::WorkloadFacts facts = tracer_.Facts({});
  const tailors::Evaluation evaluation = Evaluate(facts, trace, machine).value();
  const tailors::Traffic traffic = CountTraffic(facts, trace, machine);
  const tailors::Buffers buffers(machine);
  const tailors::Json& result = run_["results"][0];
  EXPECT_EQ(std::ceil(CountCycles(facts, trace, traffic, machine).total), result["cycles"]);
  EXPECT_EQ(ScoreOf(evaluation, tailors::Objective::kEnergy).first, result["energy_pj"]);
  EXPECT_EQ(CountActions(facts, traffic, StepsOf(facts, trace, machine), machine.accounting),
            evaluation.actions);
  EXPECT_EQ(ReplayLevel(trace.a->pe, buffers.pe_a, trace.b->pe, buffers.pe_b, machine.moving)
                .moving.nonzeros,
            result["nonzeros"]["glb"]["b"]);
  EXPECT_EQ(OccupancyJson(trace.a->pe.occupancies), result["buffers"]["pe"]["a"]["occupancy"]);
  EXPECT_EQ(TaxOfTracing(trace).nonzeros, 2 * workload.a().nonzeros());
  EXPECT_EQ(RowPairs(*trace.a, *trace.b),
            TraceIntersections(workload, *trace.a, *trace.b, 1000, 1)->row_pairs);
}

TEST_F(Wrappers, RunsOfNonzerosHaveTheirNestAndTheirFlag) {
  const tailors::Workload& workload = tracer_.workload();
  tailors::VariantTrace variant;
  ASSERT_TRUE(TraceByPosition(tracer_, settings_, variant).ok());
  tailors::PositionTiles cut = CutByPosition(workload.a(), 500, 60).value();
  EXPECT_TRUE(variant.tiles->position_space);
  EXPECT_EQ(variant.tiles->a->nest, cut.nest);

  tailors::TilingTrace by_hand = *variant.tiles;
  by_hand.a = by_hand.b = TraceOperand(cut.nest, std::move(cut.pe)).value();
  const tailors::Trace trace{
      tracer_.Facts({}),
      "{}",
      {{"uniform-occupancy", variant.tax, {}, std::make_shared<tailors::TilingTrace>(by_hand)}}};
  EXPECT_EQ(Replay(trace, settings_).value()["results"][0], run_["results"][2]);
  const tailors::Simulation simulation =
      Simulate(WithValues(workload.a(), 1), WithValues(workload.b(), 2), trace.workload.extents,
               std::nullopt, settings_.architecture)
          .value();
  EXPECT_EQ(simulation.counts.glb_b, run_["results"][2]["nonzeros"]["glb"]["b"]);
}

TEST_F(Wrappers, DocumentsAreStillTheirCurrency) {
  double y = -1;
  EXPECT_EQ(ToJson(ChooseBestY(tracer_, settings_, y)->tiling), run_["results"][1]["tiles"]);
  EXPECT_EQ(y, run_["results"][1]["y"]);
  EXPECT_THAT(tailors::RunCsvRows(run_), testing::HasSubstr(",best-y,"));
  EXPECT_EQ(StudySwiftiles(tracer_.workload().a(), 60, {}, 2)["capacity"], 60);

  tailors::Summary summary;
  summary.Add(0, tailors::RowFigures::Of(run_));
  const tailors::Json document = {
      {"points", summary.PointsJson()}, {"rows", 1}, {"planned_rows", 1}, {"errors", 0}};
  EXPECT_NEAR(document["points"][0]["ratios"][0]["geomean_speedup"], run_["ratios"][0]["speedup"],
              1e-9);
  EXPECT_THAT(tailors::SummaryTable(document), testing::HasSubstr("1 of 1 rows"));
}

}  // namespace
