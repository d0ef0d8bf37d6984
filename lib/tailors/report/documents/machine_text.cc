#include "tailors/report/documents/machine_text.h"

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/base/typed_text.h"
#include "tailors/config/arithmetic.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/config/sram.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

std::string AreaText(double area_mm2, SramNode node) {
  return absl::StrCat("about ", area_mm2, " mm^2 at ", node == SramNode::k65nm ? 65 : 45, " nm");
}

std::string HoldsText(Count a, Count b, const Architecture& machine) {
  return absl::StrCat("holds ", Grouped(a), " nonzeros of ",
                      a == b ? "each operand" : absl::StrCat("A and ", Grouped(b), " of B"),
                      StorageOf(machine).has_masks() ? ", less the masks." : ".");
}

// Such as "fp32 csr with 16-bit indices".
std::string FormatText(const Architecture& machine, Role role) {
  const RowStorage format = machine.FormatOf(role);
  return absl::StrCat(NameOf(machine.widths.PrecisionOf(role)), " ", NameOf(format),
                      OperandStorage{format}.has_indices()
                          ? absl::StrCat(" with ", machine.widths.IndexBitsOf(role), "-bit indices")
                          : "");
}

std::string StorageText(const Architecture& machine) {
  const std::string a = FormatText(machine, Role::kA);
  const std::string b = FormatText(machine, Role::kB);
  const std::string z = FormatText(machine, Role::kZ);
  if (a == b) return a == z ? "A, B and Z are " + a : absl::StrCat("A and B are ", a, "; Z is ", z);
  return absl::StrCat("A is ", a,
                      b == z ? "; B and Z are " + b : absl::StrCat("; B is ", b, "; Z is ", z));
}

}  // namespace

std::string CommonHardwareText(const Architecture& machine) {
  return absl::StrCat(ShortBytes(machine.sizes.sram_bytes), " of SRAM, ",
                      Plural(machine.pes, "multiplier", "multipliers"), " at ", machine.clock_ghz,
                      " GHz and ", machine.dram_bytes_per_cycle * machine.clock_ghz,
                      " GB/s in bursts of ", machine.burst_bytes, " B. ", StorageText(machine),
                      ".");
}

std::string CommonMachineText(const Settings& settings) {
  const std::string b = settings.b == kTransposeOfA ? "its transpose"
                        : settings.b == kSameAsA    ? "itself"
                                                    : settings.b;
  const bool reorders = settings.reorder != Reorder::kNone;
  return absl::StrCat(
      "A times ", b,
      reorders
          ? absl::StrCat(", in ", ReorderNames()[static_cast<size_t>(settings.reorder)], " order")
          : "",
      ", on ", CommonHardwareText(settings.architecture));
}

std::string BriefMachineText(const RunResult& run) {
  const Architecture& machine = run.settings.architecture;
  const auto room = [&](Count a, Count b) {
    return absl::StrCat(" (", Grouped(a), " nonzeros",
                        a == b ? " an operand" : absl::StrCat(" of A and ", Grouped(b), " of B"),
                        StorageOf(machine).has_masks() ? ", less the masks)" : ")");
  };
  const Capacities& capacities = machine.capacities;
  return absl::StrCat(
      "Machine: a GLB of ", ShortBytes(run.sram().glb.bytes),
      room(capacities.glb_a, capacities.glb_b), ", ", Plural(machine.pes, "PE", "PEs"), " with ",
      ShortBytes(PeBytesAsGiven(machine)), machine.pes == 1 ? "" : " each",
      room(capacities.pe_a, capacities.pe_b), ", ", machine.clock_ghz, " GHz and DRAM of ",
      machine.dram_bytes_per_cycle * machine.clock_ghz, " GB/s. ", StorageText(machine), ".");
}

std::string MachineText(const RunResult& run) {
  const Architecture& machine = run.settings.architecture;
  const Capacities& capacities = machine.capacities;
  const Srams sram = run.sram();
  const Widths& widths = machine.widths;
  return absl::StrJoin(
      {absl::StrCat("GLB: ", ShortBytes(sram.glb.bytes), " in ",
                    AreaText(sram.glb.area_mm2, machine.sram_node), "; it ",
                    HoldsText(capacities.glb_a, capacities.glb_b, machine)),
       absl::StrCat("PE buffers: ", Grouped(machine.pes), " of ",
                    ShortBytes(PeBytesAsGiven(machine)), " in about ", sram.pe.area_mm2,
                    " mm^2; each ", HoldsText(capacities.pe_a, capacities.pe_b, machine)),
       absl::StrCat("Arithmetic: ", Grouped(machine.pes), " ", NameOf(widths.ProductType()),
                    machine.pes == 1 ? " multiplier and " : " multipliers and ",
                    NameOf(widths.AccumulatorType()),
                    machine.pes == 1 ? " adder in " : " adders in ",
                    AreaText(run.arithmetic().area_mm2(), machine.arithmetic_node), "."),
       absl::StrCat("The areas leave out ", kLeftOutOfTheArea, "."),
       absl::StrCat("Storage: ", StorageText(machine), ".")},
      "\n");
}

}  // namespace tailors::internal
