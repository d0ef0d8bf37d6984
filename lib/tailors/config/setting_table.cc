#include "tailors/config/setting_table.h"

#include "absl/strings/ascii.h"
#include "tailors/config/conflicts.h"
#include "tailors/config/energy_settings.h"
#include "tailors/config/rate_settings.h"
#include "tailors/config/size_settings.h"
#include "tailors/config/sram.h"
#include "tailors/config/width_settings.h"

namespace tailors::internal {
namespace {

// NOLINTBEGIN(bugprone-macro-parentheses): `path` is a chain of members.
#define FIELD(path) Field<decltype(Settings().path)>([](auto& all) -> auto& { return all.path; })
// NOLINTEND(bugprone-macro-parentheses)

constexpr Count kLargestBudget = Count{1} << 62;
constexpr Count kLargestBurst = Count{1} << 20;

// The same condition, for the dataflows that have `trait`.
constexpr Condition Under(bool DataflowTraits::*trait, Condition condition) {
  condition.trait = trait;
  return condition;
}

constexpr Condition kWithRowsKept = {"merge.ways above 1", [](const Settings& settings) {
                                       return KeepsRowsOfB(settings.architecture);
                                     }};
constexpr Condition kWithTailors = {"buffer=tailor", [](const Settings& settings) {
                                      return settings.architecture.buffer == Idiom::kTailor &&
                                             kWithRowsKept.holds(settings);
                                    }};
constexpr Condition kWithACache = {"buffer=cache, and merge.ways above 1",
                                   [](const Settings& settings) {
                                     return settings.architecture.buffer == Idiom::kCache &&
                                            kWithRowsKept.holds(settings);
                                   },
                                   &DataflowTraits::gathers_rows};
constexpr Condition kWithLookAhead = {"buffer=cache, cache.policy=lookahead and merge.ways above 1",
                                      [](const Settings& settings) {
                                        return CachesRowsOfB(settings.architecture) &&
                                               settings.architecture.eviction != Eviction::kLru;
                                      },
                                      &DataflowTraits::gathers_rows};
constexpr Condition kWithTags = {
    "buffer=cache, a cache.policy other than none, and merge.ways above 1",
    [](const Settings& settings) { return CachesRowsOfB(settings.architecture); },
    &DataflowTraits::gathers_rows};
constexpr Condition kWithGathers = {.trait = &DataflowTraits::gathers_rows};
constexpr Condition kWithPeTiles = {.trait = &DataflowTraits::scans_pe_tiles};
constexpr Condition kWithPeTailors = Under(&DataflowTraits::scans_pe_tiles, kWithTailors);
constexpr Condition kWithCoupledTailors = {
    "buffer=tailor, and levels=coupled where that applies",
    [](const Settings& settings) {
      return kWithTailors.holds(settings) && (settings.architecture.levels == Levels::kCoupled ||
                                              !kWithPeTiles.SuitsDataflow(settings));
    },
    &DataflowTraits::uses_keep_policy};
constexpr Condition kWithDrt = {"the variant drt", [](const Settings& settings) {
                                  return std::ranges::count(settings.VariantsToRun(), "drt") != 0;
                                }};
constexpr Condition kWithGuided = {"the variant guided", [](const Settings& settings) {
                                     return std::ranges::count(settings.VariantsToRun(),
                                                               "guided") != 0;
                                   }};
constexpr Condition kWithDrtOnTheMachine = {
    "the variant drt or guided, and drt.charges=machine", [](const Settings& settings) {
      return settings.architecture.drt_charges == DrtCharges::kMachine &&
             (kWithDrt.holds(settings) || kWithGuided.holds(settings));
    }};
constexpr Condition kWithAnotherDataflow = {
    "the variant guided, and hardware that another dataflow can run too",
    [](const Settings& settings) {
      Architecture other = settings.architecture;
      for (size_t i = 0; i < DataflowNames().size(); ++i) {
        other.dataflow = static_cast<LoopNest>(i);
        if (other.dataflow != settings.architecture.dataflow && CheckForConflicts(other).ok())
          return kWithGuided.holds(settings);
      }
      return false;
    }};
constexpr Condition kWithFullAccounting = {
    "accounting=full",
    [](const Settings& settings) { return settings.architecture.accounting == Accounting::kFull; }};
constexpr Condition kWithASchedule = {
    "schedule=gangs and accounting=full",
    [](const Settings& settings) { return ModelsWaits(settings.architecture); }};
constexpr Condition kWithWaits = {"buffer=tailor or schedule=gangs", [](const Settings& settings) {
                                    return kWithTailors.holds(settings) ||
                                           kWithASchedule.holds(settings);
                                  }};
constexpr Condition kWithSampling = {
    "a tolerance above 0", [](const Settings& settings) { return settings.tolerance > 0; }};
constexpr Condition kWithASampledSchedule = {
    "schedule=gangs, accounting=full and a tolerance above 0", [](const Settings& settings) {
      return kWithASchedule.holds(settings) && kWithSampling.holds(settings);
    }};
constexpr Condition kWithSampledSteps = {
    "intersection=skip-ahead and a tolerance above 0", [](const Settings& settings) {
      return settings.architecture.intersection == Intersection::kSkipAhead &&
             kWithSampling.holds(settings);
    }};
constexpr Condition kWithChosenCounts = {
    "a tolerance of at least 0.1%",
    [](const Settings& settings) { return settings.counting().method == settings.output_counts; }};
constexpr Condition kWithAutoCounts = {
    "output_counts=auto and a tolerance of at least 0.1%",
    [](const Settings& settings) { return settings.counting().method == Counting::kAuto; }};

constexpr Condition kWithAFileForB = {"a file as b",
                                      [](const Settings& settings) { return IsFile(settings.b); }};

constexpr Condition kWithAffinity = {"reorder=affinity", [](const Settings& settings) {
                                       return settings.reorder == Reorder::kAffinity;
                                     }};

constexpr Condition kWithSramToDivide = {
    "sram.size, without glb.size or pe.size", [](const Settings& settings) {
      const GivenSizes& sizes = settings.architecture.sizes;
      return sizes.sram_bytes > 0 && sizes.glb_bytes == 0 && sizes.pe_bytes == 0;
    }};

constexpr Condition kWithSmallPeArrays = {
    "a PE with an array below 8 KiB", [](const Settings& settings) {
      Architecture other = settings.architecture;
      other.joins_pe_arrays = !other.joins_pe_arrays;
      return SramsOf(other).pe.area_mm2 != SramsOf(settings.architecture).pe.area_mm2;
    }};

std::vector<Setting> CapacitySettings(const std::string& key, BufferLevel level,
                                      const std::string& help) {
  const auto one = [&](const char* suffix, Role role, const char* operand) {
    return Setting{key + suffix,
                   CapacityType(level, role),
                   "nonzeros",
                   kTiling | kReplay,
                   absl::StrCat("The buffer's capacity for ", operand, " alone."),
                   Basis::kCapacities,
                   {},
                   key};
  };
  return {{key, CapacityType(level, std::nullopt), "nonzeros", kTiling | kReplay, help,
           Basis::kCapacities},
          one(".a", Role::kA, "A"),
          one(".b", Role::kB, "B")};
}

// The setting `arch` only labels each point of a sweep with its machine's name. No figure depends
// on the label.
SettingType ArchType() {
  SettingType type = TextType(FIELD(arch));
  type.get = [](const Settings& settings) {
    return settings.arch.empty() ? std::nullopt : std::optional<SettingValue>(settings.arch);
  };
  return type;
}

std::vector<Setting> SizeSettings() {
  return {
      {"arch", ArchType(), "", 0,
       "A preset or an architecture file, as --arch takes it. A sweep can vary it."},
      {"sram.size", SramSizeType(), "bytes", kTiling | kReplay,
       "All the memory on chip, such as 2MB: the GLB, and the buffers of all the PEs.",
       Basis::kCapacities},
      {"sram.split", SramSplitType(), "", kTiling | kReplay,
       "The shares of sram.size for the GLB and for all the PEs.", Basis::kCapacities,
       kWithSramToDivide},
      {"glb.size", GlbSizeType(), "bytes", kTiling | kReplay,
       "The global buffer alone, such as 512KB or 30MiB.", Basis::kCapacities},
      {"glb.split", GlbSplitType(), "", kTiling | kReplay,
       "The shares of the GLB for A, B and partial outputs. Assumed.", Basis::kCapacities},
      {"pe.size", PeSizeType(), "bytes", kTiling | kReplay,
       "The buffer of one PE. The default holds a dense tile of 128 x 128 of each operand.",
       Basis::kCapacities},
      {"pe.split", PeSplitType(), "", kTiling | kReplay, "The shares of a PE's buffer for A and B.",
       Basis::kCapacities},
  };
}

// The keywords of the setting `b` may be in any letter case. A file's name is kept as it is
// written.
SettingType OperandBType() {
  SettingType type = TextType(FIELD(b));
  type.set = [](absl::string_view text, Settings& settings) {
    const std::string lower = absl::AsciiStrToLower(text);
    settings.b = IsFile(lower) ? std::string(text) : lower;
    return absl::OkStatus();
  };
  return type;
}

std::vector<Setting> HardwareSettings() {
  return {
      {"glb.capacity.z", OutputCapacityType(), "outputs", kReplay,
       "The partial outputs that the global buffer holds. With auto they have a third of its "
       "bytes: 655,360 beside the default capacities."},
      {"glb.fifo", WholeType(FIELD(architecture.glb_fifo)), "nonzeros", kReplay,
       "The FIFO region of a Tailor in the GLB; at most half the capacity is used. Assumed.",
       Basis::kModel, kWithTailors},
      {"pe.fifo", WholeType(FIELD(architecture.pe_fifo)), "nonzeros", kReplay,
       "The FIFO region of a Tailor in a PE. Assumed.", Basis::kModel, kWithPeTailors},
      {"buffer", ChoiceType(FIELD(architecture.buffer), {"tailor", "buffet", "cache"}), "", kReplay,
       "What a buffer keeps of a tile that does not fit: a fixed part, nothing, or the rows that "
       "cache.policy chooses. A cache needs dataflow=row-wise or outer.",
       Basis::kModel, kWithRowsKept},
      {"cache.policy", RegisteredType(FIELD(architecture.eviction), CachePolicyNames, true), "",
       kReplay,
       "Which row a cache evicts. lru takes the least recently used, and lookahead spares the rows "
       "that are about to be read. With none, it keeps no row, so every gather comes from DRAM.",
       Basis::kModel, kWithACache},
      {"cache.lookahead",
       WholeOrWordType(FIELD(architecture.lookahead), 0, kLargestBudget,
                       {{"unlimited", Architecture::kUnlimited}}),
       "reads", kReplay,
       "How many reads ahead cache.policy=lookahead sees. With unlimited it is Belady's rule, by "
       "whole rows.",
       Basis::kModel, kWithLookAhead},
      {"cache.tag_bytes", WholeType(FIELD(architecture.tag_bytes), 0, EnergyTable::kGlbWordBytes),
       "bytes", kTiling | kReplay,
       "The tag and state of each 64 B of a cache. They come out of B's share of the GLB.",
       Basis::kCapacities, kWithTags},
      {"moving", ChoiceType(FIELD(architecture.moving), {"pieces", "rescan"}), "", kReplay,
       "Whether a moving tile that does not fit passes once in pieces, or is scanned repeatedly.",
       Basis::kModel, kWithPeTiles},
      {"levels", ChoiceType(FIELD(architecture.levels), {"coupled", "independent"}), "", kReplay,
       "Whether data that is bumped from the GLB comes from DRAM each time that the PEs read it.",
       Basis::kModel, kWithPeTiles},
      {"keep", RegisteredType(FIELD(architecture.keep), KeepPolicyNames, true), "", kReplay,
       "Which nonzeros of an overbooked tile stay in the GLB.", Basis::kModel, kWithCoupledTailors},
      {"skip_empty", FlagType(FIELD(architecture.skip_empty)), "", kReplay,
       "If false, all of A is fetched for each column of B's GLB tiles, even past the empty ones. "
       "The tiles of drt leave out what is empty in any case.",
       Basis::kModel, kWithPeTiles},
      {"pe.count", WholeType(FIELD(architecture.pes)), "PEs", kReplay, "Processing elements."},
      {.key = "clock_ghz",
       .type = ClockType(),
       .unit = "GHz",
       .help = "The clock, which turns cycles into seconds. It is also called clock, as in "
               "clock=200MHz.",
       .other_name = "clock"},
      {"dram.bandwidth", BandwidthType(), "bytes per second", kReplay,
       "DRAM's bandwidth, such as 128GB/s. Here GB is 10^9 B, and GiB 2^30."},
      {"dram.bytes_per_cycle", DramBytesPerCycleType(), "bytes per cycle", kReplay,
       "DRAM's bandwidth, in bytes for each cycle of the clock."},
      {"dram.burst_bytes", WholeType(FIELD(architecture.burst_bytes), 1, kLargestBurst), "bytes",
       kReplay,
       "A scattered read moves whole bursts of this size. Such reads are those of single rows of B "
       "that the GLB lacks, and of the partial rows of merge.ways=1.",
       Basis::kModel, kWithGathers},
      {"glb.bytes_per_cycle",
       QuantityType(FIELD(architecture.glb_bytes_per_cycle), kInBytesPerCycle, kLeastRate),
       "bytes per cycle", kReplay, "Bandwidth from the GLB to all PEs."},
      {"dram.latency_cycles", QuantityType(FIELD(architecture.dram_latency_cycles), kInCycles, 0),
       "cycles", kReplay, "A round trip from the GLB to DRAM. Assumed.", Basis::kModel, kWithWaits},
      {"glb.latency_cycles", QuantityType(FIELD(architecture.glb_latency_cycles), kInCycles, 0),
       "cycles", kReplay, "A round trip from a PE to the GLB. Assumed.", Basis::kModel, kWithWaits},
      {"glb.multicast", FlagType(FIELD(architecture.glb_multicast)), "", kReplay,
       "Whether one read of a B tile serves many PEs.", Basis::kModel, kWithPeTiles},
      {"intersection", ChoiceType(FIELD(architecture.intersection), {"ideal", "skip-ahead"}), "",
       kCounting | kReplay,
       "How compute is timed: a step for each multiply, or ExTensor's scanners."},
      {"schedule", ChoiceType(FIELD(architecture.schedule), {"tile-pair", "whole-run", "gangs"}),
       "", kReplay,
       "How work is dealt to the PEs. Only gangs models real hardware; the others give bounds.",
       Basis::kModel, Under(&DataflowTraits::follows_schedule, kWithFullAccounting)},
      {"accounting", ChoiceType(FIELD(architecture.accounting), {"full", "operands"}), "", kReplay,
       "What time and energy count: everything, or only moving the operands."},
      {"dataflow", RegisteredType(FIELD(architecture.dataflow), DataflowNames), "",
       kTiling | kCounting,
       "The loop nest. ExTensor's is inner, Gustavson's is row-wise, and that of OuterSPACE and "
       "SpArch is outer.",
       Basis::kGiven},
      {"merge.ways",
       WholeOrWordType(FIELD(architecture.merge_ways), 1, kMaxIndex,
                       {{"unlimited", Architecture::kUnlimited}}),
       "rows",
       kCounting,
       "How many rows are merged at once. With 1, the outer dataflow writes every product to DRAM, "
       "and merges afterwards.",
       Basis::kModel,
       {.trait = &DataflowTraits::merges}},
      {"merge.share", ShareType(FIELD(architecture.merge_share)), "share", kReplay,
       "The share of the PEs that can merge. At least one does.", Basis::kModel,
       Under(&DataflowTraits::merges_in_phases, kWithFullAccounting)},
      {"drt.charges", ChoiceType(FIELD(architecture.drt_charges), {"machine", "published"}), "",
       kTiling | kCounting,
       "Whether drt's traffic and time are counted as for the other variants, or as in its "
       "authors' simulator.",
       Basis::kCapacities, kWithDrt},
      {"drt.metadata", FlagType(FIELD(architecture.drt_metadata)), "", kTiling | kCounting,
       "Whether the metadata of drt's micro tiles takes room in the GLB, and is fetched.",
       Basis::kCapacities, kWithDrtOnTheMachine},
  };
}

std::vector<Setting> EnergySettings() {
  std::vector<Setting> settings;
  for (size_t i = 0; i < kActions.size(); ++i) {
    const Action& action = kActions[i];
    settings.push_back({"energy." + action.FullName(), EnergyType(i), "pJ", kReplay,
                        absl::StrCat("The energy of ", action.what, "."), Basis::kModel,
                        action.moves_operands ? Condition() : kWithFullAccounting});
  }
  settings.push_back(
      {"energy.pe_buffer.write_a", WriteOfAType(), "pJ", kReplay,
       "The energy of writing 8 B of A to a PE's buffer, if that is not energy.pe_buffer.write."});
  settings.push_back({KeyOfEnergyList(EnergySource::kSize), EnergyListType(EnergySource::kSize), "",
                      kReplay,
                      "The buffers' actions whose energies follow their sizes, or none. Giving one "
                      "an energy takes it off the list."});
  settings.push_back({"sram.node", ChoiceType(FIELD(architecture.sram_node), {"65nm", "45nm"}), "",
                      kReplay, "The process node for the buffers' energies and area."});
  settings.push_back({"pe.join_arrays", FlagType(FIELD(architecture.joins_pe_arrays)), "", kReplay,
                      "Whether a PE's arrays that are below CACTI's least size are priced as "
                      "joined into one. Release 0.2.0 priced each alone.",
                      Basis::kModel, kWithSmallPeArrays});
  settings.push_back({KeyOfEnergyList(EnergySource::kWidth), EnergyListType(EnergySource::kWidth),
                      "", kReplay,
                      "The arithmetic actions whose energies follow precision and index_bits."});
  settings.push_back({"arithmetic.node",
                      ChoiceType(FIELD(architecture.arithmetic_node), {"65nm", "45nm"}), "",
                      kReplay, "The process node for the arithmetic's energies and area."});
  return settings;
}

std::vector<Setting> TracingSettings() {
  return {
      {"reorder", ChoiceType(FIELD(reorder), ReorderNames()), "", kTiling | kCounting,
       "Renumbers the matrix before anything is counted. What that takes is reported as a tax.",
       Basis::kGiven},
      {"reorder_budget", WholeType(FIELD(reorder_budget), 0, kLargestBudget), "steps",
       kTiling | kCounting,
       "The work above which the affinity order passes over A's longest columns. A step takes a "
       "few nanoseconds.",
       Basis::kGiven, kWithAffinity},
      {"shape", ChoiceType(FIELD(tiler.shape), {"k-first", "square"}), "", kTiling,
       "How a tile's size becomes its shape.", Basis::kOccupancy},
      {"y", YType(YLevel::kBoth), "share", kTiling, "The share of tiles to overbook.",
       Basis::kSample},
      {"glb.y",
       YType(YLevel::kGlb),
       "share",
       kTiling,
       "The share of tiles that may overbook, for the GLB alone.",
       Basis::kSample,
       {},
       "y"},
      {"pe.y",
       YType(YLevel::kPe),
       "share",
       kTiling,
       "The share of tiles that may overbook, for the PEs alone.",
       Basis::kSample,
       {},
       "y"},
      {"k", WholeOrWordType(FIELD(tiler.k), 0, 1'000'000, {{"all", TilerOptions::kAllTiles}}),
       "tiles", kTiling, "Swiftiles samples k / y tiles, so that about k of them overbook.",
       Basis::kSample},
      {"seed", WholeType(FIELD(tiler.seed), 0, ~Count{0}), "", kTiling | kCounting,
       "The seed of all sampling.", Basis::kSample},
      {"tolerance", ShareType(FIELD(tolerance)), "share", kCounting,
       "The half-width wanted of the cycles' 95% interval. With 0, nothing is sampled but "
       "Swiftiles' own tiles."},
      {"work_limit", WholeType(FIELD(work_limit), 0, kLargestBudget), "steps", kCounting,
       "The work after which the sampling of a variant's cycles stops, even if the tolerance is "
       "not met. A step takes about a nanosecond.",
       Basis::kModel, kWithSampling},
      {"output_counts", ChoiceType(FIELD(output_counts), {"auto", "exact", "sampled"}), "",
       kCounting, "How outputs and spills are counted.", Basis::kModel, kWithChosenCounts},
      {"output_budget", WholeType(FIELD(output_budget), 0, kLargestBudget), "steps", kCounting,
       "The work above which outputs and spills are sampled.", Basis::kModel, kWithAutoCounts},
      {"intersection_budget", WholeType(FIELD(intersection_budget), 1, kLargestBudget), "row pairs",
       kCounting, "The work above which intersection steps are sampled.", Basis::kModel,
       kWithSampledSteps},
      {"schedule_budget", WholeType(FIELD(schedule_budget), 1, kLargestScheduleBudget), "blocks",
       kCounting,
       "Scales the first sample of the schedule. The tolerance decides whether larger ones follow.",
       Basis::kModel, Under(&DataflowTraits::follows_schedule, kWithASampledSchedule)},
      {"objective", ChoiceType(FIELD(objective), {"cycles", "energy", "product"}), "", kTiling,
       "What guided, tuned and best-y minimise."},
      {"guided.dataflow", FlagType(FIELD(guided_dataflow)), "", kTiling,
       "Let guided choose the dataflow too.", Basis::kModel, kWithAnotherDataflow},
      {"guided.split", FlagType(FIELD(guided_split)), "", kTiling,
       "Let guided choose glb.split too, in a GLB of the same size.", Basis::kModel, kWithGuided},
      {"guided.tiles", ChoiceType(FIELD(guided_tiles), {"any", "grid"}), "", kTiling,
       "With grid, guided chooses only regular grids of tiles; with any, also the tiles of drt or "
       "uniform-occupancy.",
       Basis::kModel, kWithGuided},
      {"variants", VariantsType(), "", kTiling, "The tilings to compare, with commas between.",
       Basis::kGiven},
      {"tiles",
       TilingType(FIELD(tiles)),
       "",
       kTiling,
       "The GLB and PE tiles of the variant fixed, as M1,K1,N1:M0,K0,N0. It then runs alone, "
       "unless variants lists it among others.",
       Basis::kGiven,
       {.trait = &DataflowTraits::cuts_tiles}},
  };
}

SettingType IdsType() {
  SettingType type = ChoiceType(FIELD(reader.ids), {"zero", "one", "compact"});
  type.set = [choose = type.set](absl::string_view text, Settings& settings) {
    TAILORS_RETURN_IF_ERROR(choose(text, settings));
    settings.reader.ids_from_file = false;
    return absl::OkStatus();
  };
  return type;
}

std::vector<Setting> ReadingSettings() {
  const std::vector<std::string> formats = {"auto",      "mtx",   "edges",      "triplets", "dense",
                                            "adjacency", "metis", "edge-index", "counted"};
  const auto of_b = [](const std::string& key, SettingType type) {
    return Setting{
        "b." + key,    std::move(type), "", kReading, absl::StrCat("As ", key, ", for B's file."),
        Basis::kModel, kWithAFileForB};
  };
  return {
      {"b", OperandBType(), "", kReading,
       "The operand B: transpose, same, dense:WIDTH, a file, or random:WIDTH:DENSITY, which is "
       "synthetic and follows the seed."},
      {"keep_zeros", FlagType(FIELD(reader.keep_zeros)), "", kReading,
       "Count stored zeros as nonzeros, in A and in B."},
      {"ids", IdsType(), "", kReading, "An edge list's ids: as written, from 1, or renumbered."},
      {"ids_from_file", FlagType(FIELD(reader.ids_from_file)), "", kReading,
       "Let the file decide the numbering: KONECT's ids start at 1, and named vertices are "
       "numbered in order. Giving ids turns this off."},
      {"format", ChoiceType(FIELD(reader.format), formats), "", kReading,
       "How to read text without a banner, or an array."},
      {"member", TextType(FIELD(reader.member)), "", kReading,
       "The member of an archive, or the variable, array or layer, if not the main matrix."},
      {"columns", TextType(FIELD(reader.columns)), "", kReading,
       "The columns of a table that hold the row, the column and perhaps the value: by place, as "
       "2,3, or by name."},
      {"undirected", FlagType(FIELD(reader.undirected)), "", kReading, "Mirror every edge of A."},
      {"groups", WholeType(FIELD(reader.groups), 0), "", kReading,
       "The groups of a convolution's channels. With 0 they are inferred from its checkpoint."},
      of_b("member", TextType(FIELD(b_reader.member))),
      of_b("format", ChoiceType(FIELD(b_reader.format), formats)),
      of_b("columns", TextType(FIELD(b_reader.columns))),
      of_b("ids", ChoiceType(FIELD(b_reader.ids), {"auto", "zero", "one", "compact"})),
      of_b("undirected", FlagType(FIELD(b_reader.undirected))),
  };
}

std::vector<Setting> MakeSettingTable() {
  std::vector<Setting> table;
  for (const std::vector<Setting>& group :
       {SizeSettings(), WidthSettings(),
        CapacitySettings("glb.capacity", BufferLevel::kGlb,
                         "The global buffer, for each operand. Unless it is given, it follows from "
                         "the GLB's size and the widths."),
        CapacitySettings("pe.capacity", BufferLevel::kPe,
                         "The buffer of one PE, for each operand. Unless it is given, it follows "
                         "from the PE's size and the widths."),
        HardwareSettings(), EnergySettings(), TracingSettings(), ReadingSettings()}) {
    table.insert(table.end(), group.begin(), group.end());
  }
  return table;
}

#undef FIELD

}  // namespace

std::span<const Setting> SettingTable() {
  static const std::vector<Setting> table = MakeSettingTable();
  return table;
}

}  // namespace tailors::internal
