#ifndef TAILORS_REPORT_DOCUMENTS_MACHINE_TEXT_H_
#define TAILORS_REPORT_DOCUMENTS_MACHINE_TEXT_H_

#include <string>

#include "tailors/engine/result.h"

namespace tailors::internal {

// A line each on the GLB, the PEs' buffers, the arithmetic and the storage formats, with their
// sizes and areas. The last has no line break.
std::string MachineText(const RunResult& run);

// The machine in a few sentences, without its areas.
std::string BriefMachineText(const RunResult& run);

// In one sentence, the product and the parts of the machine that `compare` gives to every design.
std::string CommonMachineText(const Settings& settings);

// The same without the product.
std::string CommonHardwareText(const Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_MACHINE_TEXT_H_
