// Every name of tailors.h in release 0.2.0, with its members. It compiles only while they all
// remain. Lines may be added to this file, but none may be changed or removed.
#include <concepts>
#include <type_traits>

#include "tailors/tailors.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and members.
// A `type` has the member: a field, a path of fields, or a call.
#define KEEPS(type, member) static_assert(!std::is_void_v<decltype(std::declval<type&>().member)>)
// The same, and the member is a `result`.
#define KEEPS_AS(type, member, result) \
  static_assert(Gives<decltype(std::declval<type&>().member), result>)
// NOLINTEND(bugprone-macro-parentheses)

namespace {

template <typename Found, typename Wanted>
concept Gives = std::same_as<std::remove_cvref_t<Found>, Wanted>;

using tailors::Count;
using tailors::Estimator;
using tailors::Gain;
using tailors::Index;
using tailors::Json;
using tailors::Note;
using tailors::Pattern;
using tailors::RunResult;
using tailors::Settings;
using tailors::Shape;
using tailors::SizeRequest;
using tailors::SizeResult;
using tailors::Tax;
using tailors::TileRequest;
using tailors::TraceFile;
using tailors::VariantResult;
using tailors::VerifyRequest;
using tailors::VerifyResult;
using tailors::Wide;

// Types that a program reaches through members, though tailors.h does not name them.
using Machine = decltype(Settings::architecture);
using Workload = decltype(RunResult::workload);
using Estimate = decltype(VariantResult::spilled_count);
using Buffer = decltype(VariantResult::buffers.glb.a);
using VariantCheck = decltype(VerifyResult::results)::value_type;
using VariantSize = decltype(SizeResult::results)::value_type;
using Strings = std::vector<std::string>;

static_assert(std::same_as<Index, uint32_t> && std::same_as<Count, uint64_t> && sizeof(Wide) == 16);
static_assert(std::same_as<tailors::Tiler, std::function<Shape(const TileRequest&, Tax&)>>);
static_assert(std::copyable<Settings> && std::copyable<Estimator> && std::copyable<TraceFile>);
static_assert(std::equality_comparable<Shape> && std::equality_comparable<Pattern>);

// The functions, and the order of the fields in the structs that programs fill.
template <typename Text>
concept KeepsFunctions = requires(Text text, Settings settings, const RunResult run,
                                  const SizeResult sizes, const VerifyResult checks,
                                  tailors::Tiler tiler, Tax tax, const Pattern pattern,
                                  void (*job)()) {
  tailors::RunOnThreads(1, job);
  { tailors::ApplyArchitecture(text, settings) } -> Gives<absl::Status>;
  { tailors::RegisterTiler(text, tiler) } -> Gives<bool>;
  { tailors::NotesOf(run) } -> Gives<std::vector<Note>>;
  { tailors::RunCsvHeader() } -> Gives<Text>;
  { tailors::CsvRowsOf(run) } -> Gives<Text>;
  { tailors::DocumentOf(run) } -> Gives<Json>;
  { tailors::DocumentOf(sizes) } -> Gives<Json>;
  { tailors::DocumentOf(checks) } -> Gives<Json>;
  { tailors::TableOf(run) } -> Gives<Text>;
  { tailors::TableOf(sizes) } -> Gives<Text>;
  { tailors::TableOf(checks) } -> Gives<Text>;
  tax += Tax{.tiles = 1, .nonzeros = 1};
  Shape{.rows = 1, .k = 1};
  Pattern(1, {0, 1}, {0});
  TileRequest(pattern, 1, settings.tiler);
  SizeRequest{.buffer = text, .within = 1, .min_capacity = 1, .far_points = {}};
  VerifyRequest{.max_steps = 1, .timing = true, .values = true};
};
static_assert(KeepsFunctions<std::string>);

[[maybe_unused]] absl::Status KeepsMacros(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const Estimator estimator, Estimator::Open(path));
  TAILORS_RETURN_IF_ERROR(estimator.WriteTrace({}, path));
  return absl::OkStatus();
}

KEEPS_AS(Shape, rows, Index);
KEEPS_AS(Shape, k, Index);
KEEPS_AS(Shape, size(), Count);

KEEPS_AS(Tax, tiles, Count);
KEEPS_AS(Tax, nonzeros, Count);

KEEPS_AS(Pattern, rows(), Index);
KEEPS_AS(Pattern, cols(), Index);
KEEPS_AS(Pattern, NonemptyRows(0, 1), Index);
KEEPS_AS(Pattern, RowAt(0), Index);
KEEPS_AS(Pattern, nonzeros(), Count);
KEEPS_AS(Pattern, Offset(0), Count);
KEEPS_AS(Pattern, dense(), bool);
KEEPS_AS(Pattern, Row(0), std::span<const Index>);
KEEPS_AS(Pattern, Rows(0, 1), std::span<const Index>);
KEEPS_AS(Pattern, CutRows(1), std::vector<Index>);
KEEPS_AS(Pattern, offsets(), const Count*);
KEEPS_AS(Pattern, indices(), const Index*);
KEEPS_AS(Pattern, Dense(1, 1), Pattern);

KEEPS_AS(TileRequest, operand, const Pattern*);
KEEPS_AS(TileRequest, other, const Pattern*);
KEEPS_AS(TileRequest, capacity, Count);
KEEPS_AS(TileRequest, other_capacity, Count);
KEEPS_AS(TileRequest, child_capacity, Count);
KEEPS_AS(TileRequest, options.k, Count);
KEEPS_AS(TileRequest, bound, Shape);
KEEPS_AS(TileRequest, ShapeOfSize(Wide{1}), Shape);
KEEPS_AS(TileRequest, k, std::optional<Index>);
KEEPS_AS(TileRequest, options.y, double);
KEEPS_AS(TileRequest, options.pe_y, std::optional<double>);
KEEPS_AS(TileRequest, options.seed, uint64_t);
KEEPS(TileRequest, options.shape);

KEEPS_AS(Settings, Set("y", "1"), absl::Status);
KEEPS_AS(Settings, Set("y=1"), absl::Status);
KEEPS_AS(Settings, Apply(Json()), absl::Status);
KEEPS_AS(Settings, With(Strings()), absl::StatusOr<Settings>);
KEEPS_AS(Settings, ToJson(), Json);
KEEPS_AS(Settings, VariantsToRun(), Strings);
KEEPS_AS(Settings, variants, Strings);
KEEPS_AS(Settings, variants_of_the_architecture, Strings);
KEEPS_AS(Settings, b, std::string);
KEEPS_AS(Settings, arch, std::string);
KEEPS_AS(Settings, output_budget, Count);
KEEPS_AS(Settings, intersection_budget, Count);
KEEPS_AS(Settings, schedule_budget, Count);
KEEPS_AS(Settings, guided_dataflow, bool);
KEEPS_AS(Settings, guided_split, bool);
KEEPS(Settings, guided_tiles);
KEEPS(Settings, output_counts);
KEEPS(Settings, objective);
KEEPS(Settings, tiles);
KEEPS(Settings, accelergy);
KEEPS(Settings, counting());
KEEPS(Settings, tiler.shape);
KEEPS(Settings, tiler.y);
KEEPS(Settings, tiler.k);
KEEPS(Settings, tiler.seed);
KEEPS(Settings, tiler.pe_y);
KEEPS(Settings, reader.keep_zeros);
KEEPS(Settings, reader.ids);
KEEPS(Settings, reader.format);
KEEPS(Settings, reader.member);
KEEPS(Settings, reader.columns);
KEEPS(Settings, reader.undirected);
KEEPS(Settings, reader.ids_from_file);
KEEPS(Settings, reader.memory_bytes);
KEEPS(Settings, reader.max_expansion);

KEEPS_AS(Machine, capacities.glb_a, Count);
KEEPS_AS(Machine, capacities.glb_b, Count);
KEEPS_AS(Machine, capacities.pe_a, Count);
KEEPS_AS(Machine, capacities.pe_b, Count);
KEEPS_AS(Machine, glb_fifo, Count);
KEEPS_AS(Machine, pe_fifo, Count);
KEEPS_AS(Machine, pes, Count);
KEEPS_AS(Machine, glb_outputs, Count);
KEEPS_AS(Machine, OutputCapacity(), Count);
KEEPS_AS(Machine, clock_ghz, double);
KEEPS_AS(Machine, dram_bytes_per_cycle, double);
KEEPS_AS(Machine, glb_bytes_per_cycle, double);
KEEPS_AS(Machine, dram_latency_cycles, double);
KEEPS_AS(Machine, glb_latency_cycles, double);
KEEPS_AS(Machine, glb_multicast, bool);
KEEPS(Machine, buffer);
KEEPS(Machine, moving);
KEEPS(Machine, intersection);
KEEPS(Machine, schedule);
KEEPS(Machine, accounting);
KEEPS(Machine, energy);
KEEPS(Machine, levels);
KEEPS(Machine, keep);
KEEPS(Machine, sram_node);
KEEPS(Machine, sizes);
KEEPS(Machine, dataflow);
KEEPS(Machine, storage);
KEEPS(Machine, drt_charges);

KEEPS_AS(Workload, name, std::string);
KEEPS_AS(Workload, a.path, std::string);
KEEPS_AS(Workload, a.hash, std::string);
KEEPS_AS(Workload, a.format, std::string);
KEEPS_AS(Workload, a.member, std::string);
KEEPS_AS(Workload, a.ids, std::string);
KEEPS_AS(Workload, b->path, std::string);
KEEPS_AS(Workload, a.synthetic, bool);
KEEPS_AS(Workload, a.undirected, bool);
KEEPS_AS(Workload, a.rows, Count);
KEEPS_AS(Workload, a.cols, Count);
KEEPS_AS(Workload, a.nonzeros, Count);
KEEPS_AS(Workload, multiplies, Count);
KEEPS_AS(Workload, effectual_nonzeros, Count);
KEEPS_AS(Workload, effectual_rows, Count);
KEEPS_AS(Workload, extents.m, Index);
KEEPS_AS(Workload, extents.k, Index);
KEEPS_AS(Workload, extents.n, Index);
KEEPS_AS(Workload, output_nonzeros, Estimate);

KEEPS_AS(Estimate, value, Count);
KEEPS_AS(Estimate, low, Count);
KEEPS_AS(Estimate, high, Count);
KEEPS_AS(Estimate, sampled, bool);

KEEPS_AS(RunResult, version, std::string);
KEEPS_AS(RunResult, model_version, Count);
KEEPS_AS(RunResult, settings, Settings);
KEEPS_AS(RunResult, results, std::vector<VariantResult>);
KEEPS_AS(RunResult, ratios, std::vector<Gain>);
KEEPS_AS(RunResult, traced_under, std::optional<Settings>);
KEEPS_AS(RunResult, MachineOf(VariantResult()), Machine);
KEEPS_AS(RunResult, timing->read_seconds, double);
KEEPS_AS(RunResult, timing->replay_seconds, double);
KEEPS(RunResult, timing->trace_seconds);
KEEPS(RunResult, timing->tiling_seconds_by);
KEEPS(RunResult, sram().glb.bytes);
KEEPS(RunResult, sram().glb.read_pj);
KEEPS(RunResult, sram().glb.write_pj);
KEEPS(RunResult, sram().glb.area_mm2);
KEEPS(RunResult, sram().glb.extrapolated);
KEEPS(RunResult, sram().pe);

KEEPS_AS(VariantResult, variant, std::string);
KEEPS_AS(VariantResult, bottleneck, std::string);
KEEPS_AS(VariantResult, tiles.glb.m, Index);
KEEPS_AS(VariantResult, tiles.glb.k, Index);
KEEPS_AS(VariantResult, tiles.glb.n, Index);
KEEPS_AS(VariantResult, tiles.pe.m, Index);
KEEPS_AS(VariantResult, position_space, bool);
KEEPS_AS(VariantResult, intersection->sampled, bool);
KEEPS_AS(VariantResult, intersection->by_tile_pair, bool);
KEEPS_AS(VariantResult, schedule->strips, bool);
KEEPS_AS(VariantResult, schedule->for_other_pes, bool);
KEEPS_AS(VariantResult, grown->published, bool);
KEEPS_AS(VariantResult, cycles, Count);
KEEPS_AS(VariantResult, cycles_by.dram, Count);
KEEPS_AS(VariantResult, cycles_by.glb, Count);
KEEPS_AS(VariantResult, cycles_by.compute, Count);
KEEPS_AS(VariantResult, stall_cycles.dram, Count);
KEEPS_AS(VariantResult, stall_cycles.glb, Count);
KEEPS_AS(VariantResult, nonzeros.dram.a, Count);
KEEPS_AS(VariantResult, nonzeros.dram.b, Count);
KEEPS_AS(VariantResult, nonzeros.dram.spilled, Count);
KEEPS_AS(VariantResult, nonzeros.glb.a, Count);
KEEPS_AS(VariantResult, nonzeros.glb.b, Count);
KEEPS_AS(VariantResult, bytes.dram.a, Count);
KEEPS_AS(VariantResult, bytes.dram.b, Count);
KEEPS_AS(VariantResult, bytes.dram.spilled, Count);
KEEPS_AS(VariantResult, bytes.dram.z, Count);
KEEPS_AS(VariantResult, bytes.glb.a, Count);
KEEPS_AS(VariantResult, bytes.glb.b, Count);
KEEPS_AS(VariantResult, lower_bound.dram_bytes, Count);
KEEPS_AS(VariantResult, lower_bound.cycles, Count);
KEEPS_AS(VariantResult, intersection->steps, Count);
KEEPS_AS(VariantResult, intersection->row_pairs, Count);
KEEPS_AS(VariantResult, schedule->gangs, Count);
KEEPS_AS(VariantResult, schedule->measured_gangs, Count);
KEEPS_AS(VariantResult, schedule->start_cycles.dram, Count);
KEEPS_AS(VariantResult, schedule->start_cycles.glb, Count);
KEEPS_AS(VariantResult, schedule->copied_bytes, Count);
KEEPS_AS(VariantResult, output_buffer->capacity, Count);
KEEPS_AS(VariantResult, output_buffer->spilled, Count);
KEEPS_AS(VariantResult, grown->strips, Count);
KEEPS_AS(VariantResult, seconds, double);
KEEPS_AS(VariantResult, energy_pj, double);
KEEPS_AS(VariantResult, lower_bound.dram_bytes_ratio, double);
KEEPS_AS(VariantResult, lower_bound.cycles_ratio, double);
KEEPS_AS(VariantResult, intersection->load_imbalance, double);
KEEPS_AS(VariantResult, schedule->load_imbalance, double);
KEEPS_AS(VariantResult, spilled_count, Estimate);
KEEPS_AS(VariantResult, schedule->cycles_count, Estimate);
KEEPS_AS(VariantResult, caveats, Strings);
KEEPS_AS(VariantResult, tax, Tax);
KEEPS_AS(VariantResult, buffers.glb.b, Buffer);
KEEPS_AS(VariantResult, buffers.pe.a, Buffer);
KEEPS_AS(VariantResult, buffers.pe.b, Buffer);
KEEPS_AS(VariantResult, chosen_y, std::optional<double>);
KEEPS_AS(VariantResult, skip_ahead_floor_cycles, std::optional<Count>);
KEEPS_AS(VariantResult, actions.pe_writes_of_a, std::optional<Count>);
KEEPS_AS(VariantResult, chosen_settings, std::optional<Strings>);
KEEPS(VariantResult, energy_pj_by.picojoules[0]);
KEEPS(VariantResult, actions.counts[0]);

KEEPS_AS(Buffer, capacity, Count);
KEEPS_AS(Buffer, fifo, Count);
KEEPS_AS(Buffer, tiles, Count);
KEEPS_AS(Buffer, stats.overbooked_tiles, Count);
KEEPS_AS(Buffer, occupancy.min, Count);
KEEPS_AS(Buffer, occupancy.p25, Count);
KEEPS_AS(Buffer, occupancy.p50, Count);
KEEPS_AS(Buffer, occupancy.p75, Count);
KEEPS_AS(Buffer, occupancy.p90, Count);
KEEPS_AS(Buffer, occupancy.p99, Count);
KEEPS_AS(Buffer, occupancy.max, Count);
KEEPS_AS(Buffer, occupancy.mean, double);
KEEPS_AS(Buffer, stats.overbooking_rate, double);
KEEPS_AS(Buffer, stats.utilisation, double);
KEEPS_AS(Buffer, stats.bumped_share, double);
KEEPS_AS(Buffer, stats.reused_share, double);
KEEPS_AS(Buffer, stats.streaming_overhead, double);
KEEPS_AS(Buffer, occupancy.histogram.edges, std::vector<Count>);
KEEPS_AS(Buffer, occupancy.histogram.tiles, std::vector<Count>);

KEEPS_AS(Gain, variant, std::string);
KEEPS_AS(Gain, baseline, std::string);
KEEPS_AS(Gain, speedup, double);
KEEPS_AS(Gain, energy_ratio, double);
KEEPS_AS(Gain, Of(VariantResult(), VariantResult()), Gain);

KEEPS_AS(Note, code, std::string);
KEEPS_AS(Note, variant, std::string);
KEEPS_AS(Note, text, std::string);
KEEPS_AS(Note, detail, std::string);
KEEPS_AS(Note, Sentence(), std::string);

KEEPS_AS(VerifyRequest, max_steps, Count);
KEEPS_AS(VerifyRequest, timing, bool);
KEEPS_AS(VerifyRequest, values, bool);

KEEPS_AS(VerifyResult, ok(), bool);
KEEPS_AS(VerifyResult, workload, Workload);
KEEPS_AS(VerifyResult, settings, Settings);

KEEPS_AS(VariantCheck, variant, std::string);
KEEPS_AS(VariantCheck, counts_match(), bool);
KEEPS_AS(VariantCheck, product_matches, std::optional<bool>);
KEEPS_AS(VariantCheck, simulated.dram_a, Count);
KEEPS_AS(VariantCheck, simulated.dram_b, Count);
KEEPS_AS(VariantCheck, simulated.glb_a, Count);
KEEPS_AS(VariantCheck, simulated.glb_b, Count);
KEEPS_AS(VariantCheck, simulated.spilled, Count);
KEEPS_AS(VariantCheck, simulated.multiplies, Count);
KEEPS_AS(VariantCheck, modelled.dram_a, Count);
KEEPS_AS(VariantCheck, cycles->simulated, Count);
KEEPS_AS(VariantCheck, cycles->modelled, Count);
KEEPS_AS(VariantCheck, cycles->error(), double);
KEEPS_AS(VariantCheck, chosen_settings, Strings);
KEEPS(VariantCheck, tiles.glb);

KEEPS_AS(SizeRequest, key(), std::string);
KEEPS_AS(SizeRequest, buffer, std::string);
KEEPS_AS(SizeRequest, within, double);
KEEPS_AS(SizeRequest, min_capacity, Count);
KEEPS(SizeRequest, far_points);

KEEPS_AS(SizeResult, workload, Workload);
KEEPS_AS(SizeResult, settings, Settings);
KEEPS_AS(SizeResult, request, SizeRequest);
KEEPS_AS(SizeResult, best_cycles, Count);

KEEPS_AS(VariantSize, variant, std::string);
KEEPS_AS(VariantSize, run, RunResult);
KEEPS_AS(VariantSize, smallest->capacity, Count);
KEEPS_AS(VariantSize, curve[0].capacity, Count);
KEEPS_AS(VariantSize, curve[0].cycles, Count);
KEEPS_AS(VariantSize, curve[0].cycles_low, Count);
KEEPS_AS(VariantSize, curve[0].cycles_high, Count);
KEEPS_AS(VariantSize, curve[0].rough, bool);

KEEPS_AS(const Estimator, Open(""), absl::StatusOr<Estimator>);
KEEPS_AS(const Estimator, Open("", Settings()), absl::StatusOr<Estimator>);
KEEPS_AS(const Estimator, warnings(), Strings);
KEEPS_AS(const Estimator, Run(Settings()), absl::StatusOr<RunResult>);
KEEPS_AS(const Estimator, Verify(Settings()), absl::StatusOr<VerifyResult>);
KEEPS_AS(const Estimator, Verify(Settings(), VerifyRequest()), absl::StatusOr<VerifyResult>);
KEEPS_AS(const Estimator, Size(Settings()), absl::StatusOr<SizeResult>);
KEEPS_AS(const Estimator, Size(Settings(), SizeRequest()), absl::StatusOr<SizeResult>);
KEEPS_AS(const Estimator, WriteTrace(Settings(), ""), absl::Status);

KEEPS_AS(const TraceFile, Open(""), absl::StatusOr<TraceFile>);
KEEPS_AS(const TraceFile, settings(), Settings);
KEEPS_AS(const TraceFile, Replay(Settings()), absl::StatusOr<RunResult>);

}  // namespace
