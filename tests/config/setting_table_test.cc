#include "tailors/config/setting_table.h"
#include "nlohmann/json.hpp"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/engine/run.h"
#include "tailors/engine/trace_file.h"
#include "tailors/engine/unused_settings.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/variants/registry.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// `settings` with another value of one setting.
Settings Changed(const Setting& setting, Settings settings) {
  using Kind = SettingType::Kind;
  const SettingValue value = setting.type.get(settings).value_or(false);
  std::string text = setting.type.kind == Kind::kList ? "refined" : "40,50,60:7,8,9";
  if (setting.key == "energy.by_size") text = "glb.read";
  if (setting.key == "energy.by_width") text = "adder.add";
  if (setting.type.kind == Kind::kFlag) text = std::get<bool>(value) ? "false" : "true";
  if (const Count* count = std::get_if<Count>(&value)) text = absl::StrCat(*count / 8 + 2);
  if (setting.key == "glb.capacity.z") text = "9";
  if (setting.type.kind == Kind::kBytes) text = "2KB";
  if (setting.key == "glb.split") text = "1:5:2";
  if (setting.key == "pe.split" || setting.key == "sram.split") text = "1:5";
  if (setting.key == "sram.size") text = "20KB";
  if (setting.key == "dram.bandwidth") text = "9GB/s";
  if (const double* real = std::get_if<double>(&value)) text = absl::StrCat(*real * 7);
  if (setting.key == "merge.share") text = "0.3";
  if (setting.key == "cache.lookahead") text = "3";
  if (setting.key == "energy.pe_buffer.write_a") text = "7";
  if (setting.type.kind == Kind::kChoice)
    text = setting.type.words[setting.type.words[1] == TextOf(value) ? 0 : 1];
  EXPECT_EQ(settings.Set(setting.key, text), absl::OkStatus());
  return settings;
}

// Each call has a tracer of its own, since the caches are keyed by what these tests check.
class SettingStages : public testing::Test {
 protected:
  Trace TraceUnder(const Settings& settings) const {
    Tracer tracer(workload_, {});
    Trace trace = TraceVariants(tracer, settings, Coverage::kAnyBuffers).value();
    trace.settings_json = "{}";
    return trace;
  }

  // The trace's bytes without its samples of gangs. Those are refined for the machine that it is
  // made for, and a replay on another widens its interval or says that it is rough.
  std::string CountsUnder(const Settings& settings) const {
    Trace trace = TraceUnder(settings);
    TilingTrace tiles = *trace.variants[0].tiles;
    inner::Counts counts = inner::CountsOf(tiles);
    counts.samples.clear();
    tiles.counts = Share(std::move(counts));
    trace.variants[0].tiles = Share(std::move(tiles));
    return EncodeTrace(trace).value();
  }

  static Json ResultsOf(const Trace& trace, const Settings& settings) {
    return DocumentOf(ResultOf(trace, settings).value())["results"];
  }

  // All but those whose other value makes no sense with the inner dataflow and skip-ahead.
  std::vector<Setting> SettingsThatCanChange() const {
    std::vector<Setting> settings;
    std::vector<std::string> refused;
    for (const Setting& setting : SettingTable()) {
      if (CheckRunnable(Changed(setting, base_)).ok()) {
        settings.push_back(setting);
      } else {
        refused.push_back(setting.key);
      }
    }
    EXPECT_THAT(refused, testing::ElementsAre("dataflow", "drt.charges"));
    return settings;
  }

  Workload workload_{Synthetic("rmat", 256, 1500)};
  Settings base_ = SettingsWith({"glb.capacity=300", "pe.capacity=40", "glb.fifo=32", "pe.fifo=8",
                                 "shape=square", "output_budget=100", "intersection=skip-ahead",
                                 "intersection_budget=1000", "tolerance=10%", "pe.count=8"});
};

TEST_F(SettingStages, ASettingMovesOnlyTheTilesThatItIsDeclaredTo) {
  base_.variants = {"naive", "prescient", "overbooked", "refined", "uniform-occupancy"};
  const Trace before = TraceUnder(base_);
  for (const Setting& setting : SettingsThatCanChange()) {
    if (setting.basis == Basis::kGiven) continue;
    const Trace after = TraceUnder(Changed(setting, base_));
    for (size_t i = 0; i < before.variants.size(); ++i) {
      const bool may_move =
          setting.Affects(kTiling) && setting.MovesTiles(BasisOfVariant(base_.variants[i]));
      EXPECT_TRUE(may_move ||
                  after.variants[i].tiles->layout() == before.variants[i].tiles->layout())
          << setting.key << ", " << base_.variants[i];
    }
  }
}

TEST_F(SettingStages, OnlyThoseOfCountingChangeTheTraceOfGivenTiles) {
  ASSERT_TRUE(base_.Set("tiles=100,64,100:20,16,20").ok());
  const std::string before = CountsUnder(base_);
  for (const Setting& setting : SettingsThatCanChange()) {
    if (setting.basis == Basis::kGiven) continue;
    const bool changed = CountsUnder(Changed(setting, base_)) != before;
    EXPECT_TRUE(setting.Affects(kCounting) || !changed) << setting.key;
  }
}

TEST_F(SettingStages, ExactlyThoseOfReplayChangeTheResultOfATrace) {
  base_.tiler.y = 0.125;
  const Trace trace = TraceUnder(base_);
  for (const Setting& setting : SettingsThatCanChange()) {
    if (!setting.only_if.SuitsDataflow(base_)) continue;  // The last test has those.
    Settings other = Changed(setting, base_);
    // An energy that ceases to follow its size keeps its value until the size changes.
    Settings same = base_;
    for (Settings* settings : {&other, &same}) {
      if (setting.key == "energy.by_size") settings->architecture.capacities.glb_a *= 2;
      if (setting.key == "energy.by_width") settings->architecture.widths.index_bits /= 2;
      if (setting.key == "sram.split" || setting.key == "pe.join_arrays") {
        ASSERT_TRUE(settings->Set("sram.size=256KB").ok());
      }
    }
    const bool changed = ResultsOf(trace, other) != ResultsOf(trace, same);
    EXPECT_EQ(changed, setting.Affects(kReplay)) << setting.key;
  }
}

TEST_F(SettingStages, OneThatIsSaidToHaveNoEffectHasNone) {
  for (const char* assignment :
       {"buffer=buffet", "intersection=ideal", "output_counts=exact", "accounting=operands"})
    ASSERT_TRUE(base_.Set(assignment).ok());
  base_.variants = {"naive", "prescient"};
  const Json before = ResultsOf(TraceUnder(base_), base_);
  std::vector<std::string> idle;
  for (const Setting& setting : SettingTable()) {
    const Settings changed = Changed(setting, base_);
    const Assignment given = Assignment::Parse(AssignmentText(setting, changed)).value();
    if (UnusedSettings({&given, 1}, {changed}).empty()) continue;
    idle.push_back(setting.key);
    EXPECT_EQ(ResultsOf(TraceUnder(changed), changed), before) << setting.key;
  }
  EXPECT_THAT(
      idle, testing::ElementsAre(
                "sram.split", "glb.fifo", "pe.fifo", "cache.policy", "cache.lookahead",
                "cache.tag_bytes", "keep", "dram.burst_bytes", "dram.latency_cycles",
                "glb.latency_cycles", "schedule", "merge.ways", "merge.share", "drt.charges",
                "drt.metadata", "energy.dram.write", "energy.pe_buffer.read",
                "energy.multiplier.multiply", "energy.adder.add", "energy.intersection.compare",
                "reorder_budget", "y", "glb.y", "pe.y", "k", "output_budget", "intersection_budget",
                "schedule_budget", "objective", "guided.dataflow", "guided.split", "guided.tiles",
                "b.member", "b.format", "b.columns", "b.ids", "b.undirected"));
}

TEST_F(SettingStages, WhereRowsAreGatheredEachOfReplayHasAnEffectOrIsSaidToHaveNone) {
  using Assignments = std::vector<std::string>;
  base_ =
      base_.With(Assignments{"intersection=ideal", "variants=untiled", "pe.capacity=8"}).value();
  for (const Assignments& design :
       {Assignments{"dataflow=row-wise"},
        Assignments{"dataflow=row-wise", "buffer=cache", "cache.policy=lookahead"},
        Assignments{"dataflow=outer", "merge.ways=4"},
        Assignments{"dataflow=outer", "merge.ways=1"}}) {
    const Settings before = base_.With(design).value();
    const Trace trace = TraceUnder(before);
    const Json results = ResultsOf(trace, before);
    for (const Setting& setting : SettingTable()) {
      const Settings changed = Changed(setting, before);
      if (!setting.Affects(kReplay) || setting.key.starts_with("energy.by_") ||
          setting.key == "pe.join_arrays" || !CheckRunnable(changed).ok())
        continue;
      const Assignment given = Assignment::Parse(AssignmentText(setting, changed)).value();
      EXPECT_EQ(ResultsOf(trace, changed) != results,
                UnusedSettings({&given, 1}, {changed}).empty())
          << setting.key << " under " << design.back();
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
