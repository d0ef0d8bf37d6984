#include "tailors/engine/verify.h"

#include "tailors/base/memory.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/engine/run.h"

namespace tailors::internal {
namespace {

absl::Status CheckCost(const WorkloadFacts& workload, const Traffic& traffic, Count max_steps,
                       Count memory_bytes) {
  auto steps = static_cast<double>(workload.multiplies);
  for (const Fetches* fetches :
       {&traffic.dram_a, &traffic.dram_b, &traffic.glb_a, &traffic.glb_b}) {
    steps += static_cast<double>(fetches->nonzeros) + fetches->rereads;
  }
  if (steps > static_cast<double>(max_steps)) {
    return Failure("simulating this takes about ", steps, " steps, and the limit is ", max_steps,
                   "; use a smaller matrix or fewer --variants, or raise --max-steps");
  }
  constexpr double kBytesPerOutput = 96;  // The simulator's hash table, and both products.
  const double bytes = kBytesPerOutput * static_cast<double>(workload.output_nonzeros.value +
                                                             workload.effectual_nonzeros);
  if (bytes > static_cast<double>(memory_bytes)) {
    return TooLarge("simulating this needs about ", FormatBytes(bytes),
                    " of memory; use a smaller matrix");
  }
  return absl::OkStatus();
}

}  // namespace

Settings ForVerifying(Settings settings) {
  settings.output_counts = Counting::kExact;
  return settings;
}

absl::StatusOr<VerifyResult> VerifyVariants(SharedWork& work, const Settings& given,
                                            Count max_steps) {
  const Count memory_bytes = given.reader.MemoryBytes();
  TAILORS_RETURN_IF_ERROR(CheckCost(work.Facts(given.counting()), {}, max_steps, memory_bytes));
  const Settings settings = ForVerifying(given);
  const Architecture& architecture = settings.architecture;
  const Dataflow& dataflow = DataflowOf(architecture);
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(work, settings));
  const WorkloadFacts& facts = trace.workload;

  // Every variant's cost is checked before any is simulated.
  VerifyResult verdict{facts, settings, {}};
  for (const VariantTrace& variant : trace.variants) {
    const Traffic traffic = dataflow.CountTraffic(facts, *variant.tiles, architecture);
    TAILORS_RETURN_IF_ERROR(
        At(variant.variant, CheckCost(facts, traffic, max_steps, memory_bytes)));
    VariantCheck& check = verdict.results.emplace_back();
    check.variant = variant.variant;
    check.tiles = variant.tiles->tiling;
    check.modelled = {traffic.dram_a.nonzeros, traffic.dram_b.nonzeros,      traffic.glb_a.nonzeros,
                      traffic.glb_b.nonzeros,  variant.tiles->spilled.value, facts.multiplies};
  }

  const Operand a = WithValues(work.workload().a(), settings.tiler.seed);
  const Operand b = WithValues(work.workload().b(), ~settings.tiler.seed);
  const std::vector<Output> product = PlainProduct(a, b, facts.extents);
  for (size_t i = 0; i < trace.variants.size(); ++i) {
    TAILORS_ASSIGN_OR_RETURN(
        const Simulation simulation,
        dataflow.Simulate(a, b, facts.extents, trace.variants[i].tiles->layout(), architecture));
    verdict.results[i].simulated = simulation.counts;
    verdict.results[i].product_matches =
        simulation.product == product && product.size() == facts.output_nonzeros.value;
  }
  return verdict;
}

}  // namespace tailors::internal
