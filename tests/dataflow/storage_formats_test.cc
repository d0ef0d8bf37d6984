// Widths and storage formats, through the whole model.
#include "nlohmann/json.hpp"
#include "tailors/dataflow/loaded.h"
#include "tailors/engine/run.h"
#include "tailors/engine/verify.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

// The bits of one PE tile, by the table of docs/storage.md.
Count PlainBits(const Architecture& machine, Role role, const Points& tile, Count r, Count w) {
  const Count v = BitsOf(machine.widths.PrecisionOf(role));
  const Count i = machine.widths.IndexBitsOf(role);
  const Count o = tile.size();
  const std::array by_format = {o * (v + i) + 2 * i * (NonemptyRowsOf(tile) + 1),
                                o * (v + i) + i * r, o * (v + 2 * i), o * v + r * w, r * w * v};
  return by_format[static_cast<size_t>(machine.FormatOf(role))];
}

// The bytes of fetching each PE tile of an operand once for each of its `uses`, which are by the
// first k of its GLB tile.
Count PlainBytes(const Architecture& machine, Role role, const Pattern& operand, Shape outer,
                 Shape inner, std::map<Index, Count> uses) {
  const auto extent = [](Index first, Index size, Index outer_extent, Index inner_extent) {
    return std::min({inner_extent, outer_extent - first % outer_extent, size - first});
  };
  Count bits = 0;
  for (const auto& [corner, tile] : CutPlainly(operand, outer, inner)) {
    bits +=
        uses[corner.k - corner.k % outer.k] *
        PlainBits(machine, role, tile, extent(corner.row, operand.rows(), outer.rows, inner.rows),
                  extent(corner.k, operand.cols(), outer.k, inner.k));
  }
  return CeilDiv(bits, 8);
}

Workload EitherWorkload(Random& random, Index most) {
  return random.Below(5) == 0 ? RandomDenseWorkload(random, most) : RandomWorkload(random, most);
}

TEST(StorageFormats, DramBytesAreThoseOfEachTileWhereAllFit) {
  Random random(251);
  for (int trial = 0; trial < 300; ++trial) {
    Tracer tracer(EitherWorkload(random, 30), {});
    const Workload& workload = tracer.workload();
    Settings settings;
    DrawWidths(random, workload, settings.architecture);
    settings.tiles = RandomTiling(random, workload);
    const VariantResult result = RunVariants(tracer, settings).value().results[0];
    const auto& [glb, pe] = result.tiles;
    std::map<Index, Count> uses_of_a;
    std::map<Index, Count> uses_of_b;
    for (const auto& [corner, tile] : CutPlainly(workload.b(), glb.b(), glb.b()))
      ++uses_of_a[corner.k];
    for (const auto& [corner, tile] : CutPlainly(workload.a(), glb.a(), glb.a()))
      uses_of_b[corner.k] = 1;
    const Architecture& machine = settings.architecture;
    ASSERT_EQ(result.bytes.dram.a,
              PlainBytes(machine, Role::kA, workload.a(), glb.a(), pe.a(), uses_of_a))
        << trial;
    ASSERT_EQ(result.bytes.dram.b,
              PlainBytes(machine, Role::kB, workload.b(), glb.b(), pe.b(), uses_of_b))
        << trial;
    ASSERT_GE(result.lower_bound.dram_bytes_ratio, 1) << trial;
  }
}

TEST(StorageFormats, AGlbTilesFrameIsThatOfItsPeTiles) {
  Random random(252);
  for (int trial = 0; trial < 100; ++trial) {
    Tracer tracer(RandomWorkload(random, 30), {});
    const TilingTrace trace = tracer.Tiles(RandomTiling(random, tracer.workload())).value();
    const Shape outer = trace.tiling.glb.a();
    const OperandFrames frames(*trace.a, {}, {RowStorage::kBitmap});
    std::map<Corner, double> positions;
    Count place = 0;
    for (const auto& [corner, tile] : CutPlainly(tracer.workload().a(), outer, trace.tiling.pe.a()))
      positions[{corner.row / outer.rows, corner.k / outer.k}] +=
          frames.pe().OfTile(place++).positions;
    place = 0;
    for (const auto& [corner, sum] : positions)
      ASSERT_EQ(frames.glb().OfTile(place++).positions, sum);
  }
}

// Any variant under either dataflow, in buffers so small that masks often fill them.
Settings AnySettings(Random& random, const Workload& workload) {
  Settings settings;
  Architecture& machine = settings.architecture = RandomArchitecture(random);
  DrawWidths(random, workload, machine);
  settings.tiles = RandomTiling(random, workload);
  settings.variants = {"fixed", "naive", "prescient", "overbooked", "refined", "untiled"};
  if (random.Below(3) == 0) {
    machine.dataflow = LoopNest::kRowWise;
    machine.levels = Levels::kCoupled;
    machine.buffer = static_cast<Idiom>(random.Below(3));
  } else {
    settings.variants.insert(settings.variants.end(), {"drt", "uniform-occupancy"});
  }
  return settings;
}

TEST(StorageFormats, TheSimulatorsAgreeOnTheCounts) {
  Random random(253);
  for (int trial = 0; trial < 120; ++trial) {
    SCOPED_TRACE(trial);
    Tracer tracer(EitherWorkload(random, 20), {});
    ExpectVerified(tracer, AnySettings(random, tracer.workload()));
  }
}

TEST(StorageFormats, AReplayAtOtherWidthsEqualsARun) {
  Random random(254);
  for (int trial = 0; trial < 40; ++trial) {
    SCOPED_TRACE(trial);
    Tracer tracer(EitherWorkload(random, 16), {});
    Settings traced = AnySettings(random, tracer.workload());
    traced.variants = {"fixed"};
    traced.tolerance = 0;
    // The sequencer may hold back in other ways at other widths, which a trace need not cover.
    traced.architecture.glb_outputs = Architecture::kUnlimitedOutputs;
    Settings replayed = traced;
    DrawWidths(random, tracer.workload(), replayed.architecture);
    ExpectToSurviveAFile(tracer, traced, replayed);
  }
}

TEST(StorageFormats, TilersLeaveRoomForTheMask) {
  Tracer tracer(Workload(Synthetic("uniform", 600, 20000)), {});
  for (const char* storage : {"storage=bitmap", "storage.a=bitmap", "storage.b=bitmap"}) {
    for (const char* shape : {"shape=k-first", "shape=square"}) {
      const Settings settings = SettingsWith(
          {"precision=int8", storage, shape, "glb.size=24KB", "pe.size=1KB", "pe.count=8",
           "variants=naive,prescient,overbooked,refined,uniform-occupancy"});
      const RunResult run = RunVariants(tracer, settings).value();
      for (const VariantResult& result : run.results) {
        SCOPED_TRACE(absl::StrCat(storage, " ", shape, " ", result.variant));
        const BufferResults& buffers = result.buffers;
        const bool may_overbook = result.variant == "overbooked" || result.variant == "refined";
        for (const BufferResult* buffer :
             {&buffers.glb.a, &buffers.glb.b, &buffers.pe.a, &buffers.pe.b})
          EXPECT_LE(buffer->stats.overbooking_rate, may_overbook ? 0.5 : 0);
        if (settings.architecture.FormatOf(Role::kB) != RowStorage::kBitmap) continue;
        EXPECT_EQ(buffers.glb.b.capacity, 8192 - CeilDiv(result.tiles.glb.b().size(), 8));
        EXPECT_EQ(buffers.pe.b.capacity, 512 - CeilDiv(result.tiles.pe.b().size(), 8));
      }
    }
  }
}

TEST(StorageFormats, ATileWhoseMaskIsTooLargeNeverFits) {
  Tracer tracer(Workload(MatrixOf(40, 40, {{0, 0}, {20, 0}, {30, 0}})), {});
  const Settings settings = SettingsWith({"storage=bitmap", "precision=int8", "glb.capacity=100",
                                          "pe.count=1", "tiles=20,40,20:1,1,1"});
  const RunResult run = RunVariants(tracer, settings).value();
  EXPECT_EQ(run.results[0].buffers.glb.b.capacity, 0U);
  EXPECT_EQ(run.results[0].buffers.glb.b.stats.overbooking_rate, 1);
  EXPECT_EQ(run.results[0].nonzeros.dram.b, 3U * 3);  // Each is fetched for each PE tile of A.
  // The masks change neither the buffers' energies nor the room for outputs.
  const Architecture loaded = LoadedWith(run.results[0].tiles, settings.architecture);
  EXPECT_EQ(loaded.OutputCapacity(), settings.architecture.OutputCapacity());
  EXPECT_EQ(run.results[0].energy_pj_by.picojoules[1],
            static_cast<double>(run.results[0].actions.counts[2]) *
                    settings.architecture.energy.glb_read +
                static_cast<double>(run.results[0].actions.counts[3]) *
                    settings.architecture.energy.glb_write);
}

TEST(StorageFormats, TheEquationsHoldInTime) {
  for (const char* kind : {"rmat", "uniform"}) {
    Tracer tracer(Workload(Synthetic(kind, 400, 4000)), {});
    for (const char* storage :
         {"storage=csr", "storage=coo", "storage=bitmap", "storage.z=dense"}) {
      for (const char* design : {"shape=k-first", "shape=square", "dataflow=row-wise"}) {
        const Settings settings =
            SettingsWith({storage, design, "precision=int8", "index_bits=16", "pe.count=16",
                          "sram.size=24KB", "dram.bytes_per_cycle=16", "variants=P,OB"});
        const VerifyResult verdict =
            VerifyVariants(tracer, settings, {.timing = true, .values = false}).value();
        for (const VariantCheck& check : verdict.results) {
          EXPECT_NEAR(Ratio(check.cycles->modelled, check.cycles->simulated), 1, 0.1)
              << kind << " " << storage << " " << design << " " << check.variant;
        }
      }
    }
  }
}

// Most of each mask is empty here, and the gangs of a pair are very uneven.
TEST(StorageFormats, TheEquationsHoldInTimeWhereMasksOutweighTheNonzeros) {
  const auto error = [](const char* kind, const Settings& settings) {
    Tracer tracer(Workload(Synthetic(kind, 6000, 18000)), {});
    const VerifyResult verdict =
        VerifyVariants(tracer, settings, {.timing = true, .values = false}).value();
    return verdict.results.at(0).cycles->error();
  };
  EXPECT_NEAR(error("banded", SettingsWith({"variants=drt", "storage=bitmap", "precision=int8",
                                            "glb.size=3MB", "pe.size=64KB", "pe.count=16",
                                            "dram.bytes_per_cycle=16"})),
              0, 0.05);
  EXPECT_NEAR(
      error("road", SettingsWith({"tiles=200,6000,6000:200,600,6000", "storage.a=bitmap",
                                  "precision=int8", "pe.count=1", "dram.bytes_per_cycle=40"})),
      0, 0.05);
}

}  // namespace
}  // namespace tailors::internal::test
