#include "tailors/engine/run.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/run_output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/stopwatch.h"
#include "tailors/variants/registry.h"

namespace tailors::internal::app {

namespace {

bool Searches(const Settings& settings) {
  return std::ranges::any_of(settings.VariantsToRun(), [](const std::string& name) {
    const auto variant = FindVariant(name);
    return variant.ok() && (*variant)->basis() == Basis::kModel;
  });
}

}  // namespace

absl::Status RunCommand(Flags& flags) {
  const MatrixArgument matrix(flags);
  SettingFlags setting_flags(flags);
  setting_flags.All();
  RunOutput output(flags);
  return flags.Run(
      "  tailors run email-Enron.mtx.gz\n"
      "  tailors run cage11.mtx --set glb.capacity=65536 --variants prescient,overbooked,guided\n"
      "  tailors run wiki-Vote.mtx --b same --tiles 1536,8192,16384:128,128,128 --arch "
      "extensor-45nm\n"
      "  tailors run weights.smtx --b dense:64 --json",
      [&] {
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.ResolveFor(kAllStages));
        TAILORS_RETURN_IF_ERROR(output.Check(settings.VariantsToRun()));
        const Stopwatch stopwatch;
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        // Within one run, keeping samples pays only for a search, which may time some tiles twice.
        if (!Searches(settings)) tracer->set_sample_budget(0);
        TAILORS_ASSIGN_OR_RETURN(
            const TracedRun traced,
            RunAndTime(*tracer, settings, stopwatch.Seconds(), Coverage::kResultOnly));
        return output.Write(traced.run, given.energy_mapping());
      });
}

}  // namespace tailors::internal::app
