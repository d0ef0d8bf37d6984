#include "tailors/dataflow/registry.h"

#include <filesystem>
#include <set>

#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/engine/replay.h"
#include "tailors/engine/run.h"
#include "tailors/engine/trace_file.h"
#include "tailors/engine/unused_settings.h"
#include "tailors/engine/verify.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/tile_listing.h"
#include "tailors/report/explain/notes.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/merge.h"
#include "tailors/sweep/prepare.h"
#include "tailors/sweep/read_folder.h"
#include "tailors/sweep/runner.h"
#include "tailors/tiling/swiftiles.h"
#include "tests/dataflow/no_reuse.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

class AddedDataflow : public testing::Test {
 protected:
  NoReuseDataflow no_reuse_;
  const Registry<Dataflow, LoopNest>::Entry registered_ = Dataflows().Add(no_reuse_);

  // Rows of 3, 1, 2 and 1 nonzeros. Times its transpose, they make 6, 2, 3 and 2 multiplies.
  const Matrix small_ = MatrixOf(4, 4, {{0, 0}, {0, 1}, {0, 2}, {1, 1}, {2, 0}, {2, 3}, {3, 2}});
  // Only the PEs take time.
  const Settings by_hand_ = SettingsWith({"dataflow=no-reuse", "tiles=2,1,1:1,1,1", "pe.count=3",
                                          "dram.bytes_per_cycle=1e6", "glb.bytes_per_cycle=1e6"});
};

TEST_F(AddedDataflow, RunsWithItsOwnCounts) {
  Tracer tracer(Workload(small_), {});
  const RunResult run = RunVariants(tracer, by_hand_).value();
  const VariantResult& result = run.results.at(0);
  EXPECT_EQ(FormatTiling(result.tiles), "2,4,1:2,4,1");
  EXPECT_EQ(result.nonzeros.dram.a, 7U * 4);
  EXPECT_EQ(result.nonzeros.dram.b, 7U * 2);
  EXPECT_EQ(result.cycles, CeilDiv(6 + 2, 3) + CeilDiv(3 + 2, 3));
  EXPECT_EQ(DocumentOf(run)["settings"]["dataflow"], "no-reuse");
  EXPECT_THAT(NotesOf(run),
              testing::ElementsAre(testing::Field(&Note::text, "nothing stays in a buffer")));
}

TEST_F(AddedDataflow, ReplaysFromAFileOnOtherHardware) {
  Tracer tracer(Workload(small_), {});
  const Trace read =
      DecodeTrace(
          EncodeTrace(TraceVariants(tracer, by_hand_, Coverage::kAnyBuffers).value()).value(),
          1 << 20)
          .value();
  Settings wider = SettingsOf(read).value();
  wider.architecture.pes = 7;
  EXPECT_EQ(ReplayTrace(read, wider)->results.at(0).cycles, 2U + 1);
}

TEST_F(AddedDataflow, RunsVerifiesAndReplaysEveryVariantOfAGrid) {
  Random random(5);
  for (int trial = 0; trial < 12; ++trial) {
    Tracer tracer(RandomWorkload(random, 20), {});
    const Settings settings =
        SettingsWith({"dataflow=no-reuse", "glb.capacity=30", "pe.capacity=8",
                      "variants=naive,prescient,overbooked,refined,best-y,guided,untiled"});
    const absl::StatusOr<VerifyResult> verdict = VerifyVariants(tracer, settings, {});
    ASSERT_TRUE(verdict.ok() && verdict->ok()) << verdict.status();
    ASSERT_NO_FATAL_FAILURE(ExpectToSurviveAFile(tracer, settings, settings));
  }
}

TEST_F(AddedDataflow, SweepsBesideTheOthersAndCountsOnce) {
  const std::string folder = testing::TempDir() + absl::StrCat("added-dataflow-", getpid());
  std::filesystem::create_directories(folder);
  const std::string path = folder + "/small.mtx";
  ASSERT_TRUE(WriteFile(path,
                        "%%MatrixMarket matrix coordinate pattern general\n4 4 7\n1 1\n1 2\n1 3\n2 "
                        "2\n3 1\n3 4\n4 3\n")
                  .ok());
  GivenSettings given({}, {});
  const PreparedSweep sweep = PrepareSweep({path},
                                           {"dataflow=inner,row-wise,no-reuse", "pe.count=3,7",
                                            "tiles=2,1,1:1,1,1", "dram.bytes_per_cycle=1e6"},
                                           "", given)
                                  .value();
  const Plan plan = Plan::Make(sweep.matrices, sweep.points, 1).value();
  SweepOptions options;
  options.folder = folder + "/out";
  {
    const FolderLock lock = FolderLock::ForSweep(options.folder, 1, 1).value();
    EXPECT_EQ(RunShard(plan, sweep.points, options)->computed_rows, 6U);
    ASSERT_TRUE(MergeShards(plan, {options.folder}, options.folder, false).ok());
  }
  std::vector<Count> cycles;
  const auto visit = [&](const RunResult& run) {
    if (&DataflowOf(run.settings.architecture) == &no_reuse_)
      cycles.push_back(run.results.at(0).cycles);
    return true;
  };
  EXPECT_TRUE(ReadLatestResults(options.folder, visit).ok());
  EXPECT_THAT(cycles, testing::ElementsAre(5, 3));
  EXPECT_EQ(no_reuse_.times_counted, 1);
  std::filesystem::remove_all(folder);
}

TEST_F(AddedDataflow, IsNotTakenForAnother) {
  for (const char* hardware : {"buffer=cache", "intersection=skip-ahead", "drt.charges=published",
                               "variants=drt", "variants=uniform-occupancy"})
    EXPECT_THAT(Message(CheckRunnable(SettingsWith({"dataflow=no-reuse", hardware}))),
                HasSubstr("no-reuse"))
        << hardware;
  EXPECT_THAT(Message(CheckRunnable(SettingsWith({"dataflow=no-reuse", "buffer=cache"}))),
              testing::Not(HasSubstr("scans its tiles")));
  for (const char* idle : {"moving=rescan", "pe.fifo=8", "levels=independent", "keep=most-read",
                           "glb.multicast=false", "schedule=whole-run", "schedule_budget=5"}) {
    const std::vector<Assignment> given = {Assignment::Parse(idle).value()};
    const std::vector<Settings> points = {SettingsWith({"dataflow=no-reuse", idle})};
    EXPECT_THAT(UnusedSettings(given, points, kAllStages),
                testing::ElementsAre(HasSubstr("needs dataflow=inner")));
  }
}

TEST_F(AddedDataflow, SharesNoCountsWithAnotherOfItsClass) {
  const NoReuseDataflow twin("twin");
  const auto registered = Dataflows().Add(twin);
  Tracer tracer(Workload(small_), {});
  ASSERT_TRUE(RunVariants(tracer, by_hand_).ok());
  ASSERT_TRUE(RunVariants(tracer, by_hand_.With({{"dataflow=twin"}}).value()).ok());
  EXPECT_EQ(twin.times_counted, 1);
}

TEST_F(AddedDataflow, SaysWhichOperandOnlyStreams) {
  const NoReuseDataflow mirrored("mirrored", {Side::kA, Side::kB, true});
  const auto registered = Dataflows().Add(mirrored);
  Tracer tracer(Workload(small_), {});
  const Settings settings = by_hand_.With({{"dataflow=mirrored"}}).value();
  const BufferResults buffers = RunVariants(tracer, settings).value().results.at(0).buffers;
  EXPECT_EQ(buffers.glb.a.tiles, 2U);
  EXPECT_EQ(buffers.glb.b.tiles, 0U);
  EXPECT_EQ(buffers.pe.a.tiles, 0U);
  EXPECT_EQ(buffers.pe.b.tiles, 4U);

  const Trace trace = TraceVariants(tracer, settings).value();
  const std::vector<TileListing> listings = ListingsOf(trace.variants.at(0), settings).value();
  std::vector<Count> listed;
  listed.reserve(listings.size());
  for (const TileListing& listing : listings) listed.push_back(listing.tiles.size());
  EXPECT_THAT(listed, testing::ElementsAre(2, 0, 0, 4));
}

TEST_F(AddedDataflow, SizesItsStationaryOperandFirst) {
  const NoReuseDataflow mirrored("mirrored", {Side::kA, Side::kB});
  // B is A transposed, so swapping the operands' roles and buffers must swap their extents.
  const Workload workload(Synthetic("rmat", 256, 4000));
  Tax tax;
  const Tiling usual =
      no_reuse_.ChooseTiling(SwiftilesTiler, workload, {{900, 9, 5, 4}}, {.k = 0}, tax);
  const Tiling swapped =
      mirrored.ChooseTiling(SwiftilesTiler, workload, {{9, 900, 4, 5}}, {.k = 0}, tax);
  const auto turned = [](Extents tile) { return Extents{tile.n, tile.k, tile.m}; };
  EXPECT_EQ(FormatTiling(swapped), FormatTiling(Tiling{turned(usual.glb), turned(usual.pe)}));
}

TEST(Registries, HaveNoNameTwice) {
  for (const std::vector<std::string>& names : {DataflowNames(), KeepPolicyNames(), VariantNames()})
    EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
}

TEST(RemovedDataflow, ItsTraceIsRefusedByName) {
  std::string bytes;
  {
    const NoReuseDataflow no_reuse;
    const auto registered = Dataflows().Add(no_reuse);
    Tracer tracer(Workload(Synthetic("rmat", 32, 100)), {});
    bytes = EncodeTrace(TraceVariants(tracer, SettingsWith({"dataflow=no-reuse"})).value()).value();
  }
  EXPECT_THAT(Message(DecodeTrace(bytes, 1 << 20)), HasSubstr("no-reuse"));
}

}  // namespace
}  // namespace tailors::internal::test
