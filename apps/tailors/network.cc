#include <filesystem>

#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "apps/tailors/sweep_flags.h"
#include "nlohmann/json.hpp"
#include "tailors/study/network/layer_list.h"
#include "tailors/sweep/find_layers.h"

namespace tailors::internal::app {
namespace {

absl::Status PrintLayerList(const SweepFlags& sweep_flags, GivenSettings& given) {
  TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.ResolveFor(/*stages=*/0));
  TAILORS_ASSIGN_OR_RETURN(
      const NetworkOutline network,
      FindLayers(sweep_flags.paths(), sweep_flags.out(), settings.reader, given.messages()));
  for (const NetworkLayer& layer : network.layers) {
    if (std::error_code ignored; !std::filesystem::exists(layer.path, ignored))
      return Failure(layer.path, ": there is no such file");
  }
  return Print(DumpJson(LayerListOf(network), /*indented=*/true) + "\n");
}

}  // namespace

absl::Status NetworkCommand(Flags& flags) {
  SweepFlags sweep_flags(
      flags, "A folder for network.json and network.csv, for resuming and for 'tailors report'",
      "A list of layers (.json), a checkpoint (.safetensors, its .index.json, or .npz), or a "
      "folder or archive of layers");
  bool only_lists = false;
  flags.Switch("--list", only_lists,
               "Print the layers as a list, in which each can be given its own N, and run none");
  ComparedDesigns designs;
  AddDesignFlags(flags, designs,
                 ". They run on the common machine of 'tailors compare', in place of variants");
  SettingFlags setting_flags(flags);
  setting_flags.Workload("dense, as wide as each layer's N").Variants().Hardware().Tiler().Reader();
  return flags.Run(
      "  tailors network layers.json --set precision=int8 --out study\n"
      "  tailors network model.safetensors --b random:196:0.5 --grid sram.size=512KB,2MB\n"
      "  tailors network model.safetensors --list > layers.json\n"
      "  tailors network layers.json --designs extensor-ob,gamma,mine.json\n\n"
      "Each layer is the product of its weights and B. Layers run one after another through DRAM.\n"
      "Where the input does not give a layer's N, the columns of B, --b must. Where it does, B is\n"
      "dense, or with --b random:N:0.5 half full.",
      [&] {
        TAILORS_RETURN_IF_ERROR(sweep_flags.Check(/*may_be_temporary=*/true));
        if (designs.designs.empty() && !designs.baseline.empty())
          return WrongCall("--baseline goes with --designs");
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        for (const char* flag :
             {"--out", "--grid", "--designs", "--member", "--dry-run", "--shard", "--slurm"}) {
          if (only_lists && flags.Given(flag))
            return WrongCall("--list only prints the layers, and takes no ", flag);
        }
        if (only_lists) return PrintLayerList(sweep_flags, given);
        TAILORS_ASSIGN_OR_RETURN(
            const PreparedSweep sweep,
            PrepareNetwork(sweep_flags.paths(), sweep_flags.axes(),
                           designs.designs.empty() ? std::nullopt : std::optional(designs),
                           sweep_flags.out(), given));
        return sweep_flags.Run(sweep);
      });
}

}  // namespace tailors::internal::app
