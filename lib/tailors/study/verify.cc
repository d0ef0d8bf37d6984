#include "tailors/study/verify.h"

#include "tailors/base/json_object.h"
#include "tailors/base/memory.h"
#include "tailors/report/run_document.h"
#include "tailors/simulator/loop_nest.h"
#include "tailors/study/run.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

Json CountsJson(const NestCounts& counts) {
  return Object("dram", Object("a", counts.dram_a, "b", counts.dram_b, "spilled", counts.spilled),
                "glb", Object("a", counts.glb_a, "b", counts.glb_b), "multiplies",
                counts.multiplies);
}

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

absl::StatusOr<Json> Verify(Tracer& tracer, Settings settings, Count max_steps) {
  const WorkloadFacts rough = tracer.Facts(settings.counting());
  TAILORS_RETURN_IF_ERROR(CheckCost(rough, {}, max_steps, settings.reader.MemoryBytes()));
  settings.output_counts = Counting::kExact;
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(tracer, settings));
  const WorkloadFacts& facts = trace.workload;
  std::vector<NestCounts> modelled;
  for (const VariantTrace& variant : trace.variants) {
    const Traffic traffic = CountTraffic(facts, *variant.tiles, settings.architecture);
    TAILORS_RETURN_IF_ERROR(
        At(variant.variant, CheckCost(facts, traffic, max_steps, settings.reader.MemoryBytes())));
    modelled.push_back({traffic.dram_a.nonzeros, traffic.dram_b.nonzeros, traffic.glb_a.nonzeros,
                        traffic.glb_b.nonzeros, variant.tiles->spilled.value, facts.multiplies});
  }

  const Operand a = WithValues(tracer.workload().a(), settings.tiler.seed);
  const Operand b = WithValues(tracer.workload().b(), ~settings.tiler.seed);
  const std::vector<Output> product = PlainProduct(a, b, facts.extents);
  Json results = Json::array();
  bool ok = true;
  for (size_t i = 0; i < modelled.size(); ++i) {
    const TilingTrace& tiles = *trace.variants[i].tiles;
    TAILORS_ASSIGN_OR_RETURN(
        const Simulation simulation,
        Simulate(a, b, facts.extents,
                 tiles.position_space ? std::nullopt : std::optional(tiles.tiling),
                 settings.architecture));
    const bool product_matches =
        simulation.product == product && product.size() == facts.output_nonzeros.value;
    const bool counts_match = simulation.counts == modelled[i];
    ok = ok && product_matches && counts_match;
    results.push_back(Object("variant", trace.variants[i].variant, "tiles", ToJson(tiles.tiling),
                             "product_matches", product_matches, "counts_match", counts_match,
                             "simulated", CountsJson(simulation.counts), "modelled",
                             CountsJson(modelled[i])));
  }
  Json document = NewDocument("tailors.verify/1");
  Extend(document, "ok", ok, "workload", ToJson(facts), "settings", settings.ToJson(), "results",
         std::move(results));
  return document;
}

}  // namespace tailors::internal
