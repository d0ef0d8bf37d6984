// Checks the model against the simulators.
//
// Each variant is traced with exact output counts, and the model gives its counts and, on request,
// its cycles. The cost of simulating is estimated from those, and the request is refused if any
// variant would take too many steps or too much memory. The operands are then given values. The
// time simulator gives cycles and counts to set beside the model's. The count simulator gives
// counts too, and a product that must equal that of a plain multiplication.

#include "tailors/engine/verify.h"

#include "tailors/base/job.h"
#include "tailors/base/memory.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/dataflow/loaded.h"
#include "tailors/engine/index_widths.h"
#include "tailors/engine/run.h"

namespace tailors::internal {
namespace {

absl::Status CheckWhatIsAsked(const VerifyRequest& request, const Architecture& machine) {
  if (!request.timing && !request.values)
    return WrongCall("without values there is nothing to check; add --timing");
  if (!request.timing) return absl::OkStatus();
  const auto needs = [](const char* setting, const char* why) {
    return WrongCall("--timing needs ", setting, ", as the default machine has: ", why);
  };
  if (machine.levels != Levels::kCoupled && TraitsOf(machine.dataflow).scans_pe_tiles)
    return needs("levels=coupled", "no GLB can serve data that it does not hold");
  if (machine.accounting != Accounting::kFull)
    return needs("accounting=full", "a machine cannot leave out its outputs and its compute");
  if (machine.schedule != Schedule::kGangs)
    return needs("schedule=gangs",
                 "the other schedules give bounds, which no hardware could be built to reach");
  return absl::OkStatus();
}

double StepsWithValues(const Traffic& traffic) {
  double steps = 0;
  for (const Fetches* fetches : {&traffic.dram_a, &traffic.dram_b, &traffic.glb_a, &traffic.glb_b})
    steps += static_cast<double>(fetches->nonzeros) + fetches->rereads;
  return steps;
}

double StepsInTime(const SimulatorCost& cost, const PeWork& work) {
  constexpr double kStepsPerEvent = 25;
  return kStepsPerEvent * cost.events +
         static_cast<double>(work.skip_ahead ? work.skip_ahead->steps : 0);
}

absl::Status CheckCost(const WorkloadFacts& workload, double steps, const VerifyRequest& request,
                       Count memory_bytes, Count also_held = 0) {
  steps += static_cast<double>(workload.multiplies);
  if (steps > static_cast<double>(request.max_steps)) {
    return Failure("simulating this takes about ", steps, " steps, and the limit is ",
                   request.max_steps,
                   "; use a smaller matrix or fewer --variants, or raise --max-steps",
                   request.timing && request.values ? ", or add --no-values" : "");
  }
  constexpr double kBytesPerOutput = 96;  // The simulator's hash table, and both products.
  const Count outputs = request.values ? workload.output_nonzeros.value : 0;
  const double bytes =
      kBytesPerOutput * static_cast<double>(outputs + workload.effectual_nonzeros + also_held);
  if (bytes > static_cast<double>(memory_bytes)) {
    return TooLarge("simulating this needs about ", FormatBytes(bytes),
                    " of memory; use a smaller matrix");
  }
  return absl::OkStatus();
}

// The machine that the time simulator runs. A dense B is indexed and not intersected, so it takes
// no skip-ahead steps.
Architecture AsSimulated(Architecture machine, const Workload& workload) {
  if (workload.b().dense()) machine.intersection = Intersection::kIdeal;
  return machine;
}

// The model's side of a check.
absl::StatusOr<VariantCheck> Model(const WorkloadFacts& facts, const VariantTrace& variant,
                                   const Architecture& given, const VerifyRequest& request,
                                   Count memory_bytes) {
  const TilingTrace& tiles = *variant.tiles;
  const Dataflow& dataflow = DataflowOf(given, tiles);
  const Architecture machine = dataflow.Sequenced(facts, tiles, LoadedWith(tiles, facts, given));
  const Traffic traffic = dataflow.CountTraffic(facts, tiles, machine);
  const SimulatorCost cost = dataflow.CostOfSimulatingTime(tiles, traffic, machine);
  const PeWork work = dataflow.CountPeWork(facts, tiles, machine);
  const double steps = (request.values ? StepsWithValues(traffic) : 0) +
                       (request.timing ? StepsInTime(cost, work) : 0);
  // The simulators hold all of A's grown tiles at once.
  Count also_held = tiles.grown() != nullptr ? tiles.a->glb.occupancies.nonzeros() : 0;
  if (cost.holds_outputs && !request.values) also_held += facts.output_nonzeros.value;
  also_held += cost.partial_outputs / 4;  // Each takes about a quarter of an output's memory.
  TAILORS_RETURN_IF_ERROR(
      At(variant.variant, CheckCost(facts, steps, request, memory_bytes, also_held)));
  VariantCheck check;
  check.variant = variant.variant;
  check.tiles = tiles.tiling;
  check.chosen_settings = variant.chosen_settings;
  check.modelled = {traffic.dram_a.nonzeros,
                    traffic.dram_b.nonzeros,
                    traffic.glb_a.nonzeros,
                    traffic.glb_b.nonzeros,
                    (tiles.spilled + traffic.overflowed).value,
                    facts.multiplies,
                    work.merging.value_or(MergeWork()).partial_outputs.value};
  if (request.timing) {
    TAILORS_ASSIGN_OR_RETURN(const Evaluation model, Evaluate(facts, tiles, given));
    check.cycles = {0, model.cycles.value, model.cycles, {}, model.spent};
  }
  return check;
}

}  // namespace

Settings ForVerifying(Settings settings) {
  settings.output_counts = Counting::kExact;
  return settings;
}

absl::StatusOr<VerifyResult> VerifyVariants(SharedWork& work, const Settings& given,
                                            const VerifyRequest& request) {
  TAILORS_RETURN_IF_ERROR(CheckWhatIsAsked(request, given.architecture));
  TAILORS_RETURN_IF_ERROR(
      CheckCost(work.Facts(given.counting()), 0, request, given.reader.MemoryBytes()));
  const Settings settings = ForVerifying(given);
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(work, settings));
  const WorkloadFacts& facts = trace.workload;

  // Every variant's cost is checked before any is simulated.
  VerifyResult verdict{facts, settings, {}, IndexWarnings(trace, settings)};
  std::vector<Architecture> machines;
  for (const VariantTrace& variant : trace.variants) {
    TAILORS_ASSIGN_OR_RETURN(const Settings own, settings.With(variant.chosen_settings));
    TAILORS_RETURN_IF_ERROR(At(variant.variant, CheckWhatIsAsked(request, own.architecture)));
    machines.push_back(
        DataflowOf(own.architecture, *variant.tiles)
            .Sequenced(facts, *variant.tiles, LoadedWith(*variant.tiles, facts, own.architecture)));
    TAILORS_ASSIGN_OR_RETURN(
        verdict.results.emplace_back(),
        Model(facts, variant, own.architecture, request, settings.reader.MemoryBytes()));
  }

  JobStage stage("simulating", trace.variants.size() * (request.timing && request.values ? 2 : 1));
  TAILORS_ASSIGN_OR_RETURN(const Settings derived, settings.With({}));
  const Workload workload = work.InOrder(derived)->workload();
  const Operand a = WithValues(workload.a(), settings.tiler.seed);
  const Operand b = WithValues(workload.b(), ~settings.tiler.seed);
  if (request.timing) {
    TAILORS_RETURN_IF_ERROR(TryParallelFor(trace.variants.size(), [&](size_t i) {
      const TilingTrace& tiles = *trace.variants[i].tiles;
      TAILORS_ASSIGN_OR_RETURN(const TimedRun run,
                               DataflowOf(machines[i], tiles)
                                   .SimulateTime(a, b, facts.extents, tiles.layout(),
                                                 AsSimulated(machines[i], workload)));
      verdict.results[i].simulated = run.counts;
      CycleCheck& cycles = *verdict.results[i].cycles;
      cycles.simulated = WholeCycles(run.cycles);
      cycles.simulated_spent =
          CyclesSpent::Of(cycles.simulated, Ratio(run.counts.multiplies, machines[i].pes),
                          run.working, run.waits, TraitsOf(machines[i].dataflow).merges);
      stage.Advance();
      return absl::OkStatus();
    }));
  }
  if (!request.values) return verdict;
  const std::vector<Output> product = PlainProduct(a, b, facts.extents);
  for (size_t i = 0; i < trace.variants.size(); ++i) {
    const TilingTrace& tiles = *trace.variants[i].tiles;
    TAILORS_ASSIGN_OR_RETURN(const Simulation simulation,
                             DataflowOf(machines[i], tiles)
                                 .SimulateCounts(a, b, facts.extents, tiles.layout(), machines[i]));
    VariantCheck& check = verdict.results[i];
    if (!request.timing || check.counts_match()) check.simulated = simulation.counts;
    check.product_matches =
        simulation.product == product && product.size() == facts.output_nonzeros.value;
    stage.Advance();
  }
  return verdict;
}

}  // namespace tailors::internal
