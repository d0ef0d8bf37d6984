
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "absl/strings/str_format.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "tailors/base/out_of_memory.h"
#include "tailors/base/version.h"

namespace tailors::internal::app {
namespace {

struct Command {
  const char* name;
  const char* summary;
  absl::Status (*run)(Flags&);
};

constexpr std::array<Command, 19> kCommands = {{
    {"demo", "Compare the tilers on built-in synthetic matrices", Demo},
    {"run", "Compare tilings of a matrix: traffic, cycles and energy", RunCommand},
    {"compare", "Compare accelerator designs on one machine, over many matrices", Compare},
    {"network", "Add up the time and energy of a pruned network's layers", NetworkCommand},
    {"info", "Describe a matrix", Info},
    {"tile", "Run one tiler on one operand", Tile},
    {"trace", "Write the tile occupancies of a run to a file", TraceCommand},
    {"replay", "Evaluate a trace, without the matrix, on any hardware", ReplayCommand},
    {"export", "Write a trace as JSON or CSV", Export},
    {"reorder", "Write the order of rows that the setting reorder gives", ReorderCommand},
    {"size", "Find the smallest buffer that comes near the best time", Size},
    {"verify", "Check the model against simulated buffers", VerifyCommand},
    {"reproduce", "Run the evaluation of the Tailors paper", Reproduce},
    {"sweep", "Run many matrices under many settings", Sweep},
    {"merge", "Join the shards of a sweep", MergeCommand},
    {"report", "Write a dashboard as one HTML file", Report},
    {"generate", "Write a synthetic matrix", GenerateCommand},
    {"fetch", "Download matrices from the SuiteSparse collection", Fetch},
    {"settings", "List the settings and their values", SettingsCommand},
}};

std::string Usage() {
  std::string text =
      "Estimates tiling on sparse tensor accelerators, from exact tile occupancies.\n"
      "Usage: tailors COMMAND [OPTIONS]\n\nCommands:\n";
  for (const Command& command : kCommands)
    absl::StrAppendFormat(&text, "  %-10s %s\n", command.name, command.summary);
  return text + R"(
Examples:
  tailors demo
  tailors run email-Enron.mtx.gz --set glb.capacity=65536
  tailors compare matrices/ --b same
  tailors network model.safetensors --b dense:64
  tailors sweep matrices/ --grid y=0,0.1,0.2 --out study
  tailors report study -o study.html

'tailors COMMAND --help' has the options, and 'tailors --version' the version.
)";
}

absl::Status Dispatch(std::vector<std::string> words) {
  if (words.empty()) return WrongCall("a command is needed\n\n", Usage());
  if (words[0] == "--version") return Print(absl::StrCat("tailors ", kVersion, "\n"));
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") return Print(Usage());
  for (const Command& command : kCommands) {
    if (words[0] != command.name) continue;
    Flags flags(command.name, command.summary, {words.begin() + 1, words.end()});
    return command.run(flags);
  }
  return WrongCall("unknown command ", Quoted(words[0]), "; 'tailors --help' lists them");
}

// The last resort for an exception that nothing can catch: one from a destructor, or from a thread
// that oneTBB could not start. It allocates nothing.
[[noreturn]] void ExitOnUncaught() {
  const char* cause = "stopped by a fault of its own";
  try {
    if (const std::exception_ptr thrown = std::current_exception()) std::rethrow_exception(thrown);
  } catch (const std::bad_alloc&) {
    cause = "out of memory";
  } catch (const std::exception& error) {
    cause = error.what();
  }
  for (const char* text : {"tailors: ", cause, "\n"}) std::fputs(text, stderr);
  std::_Exit(1);
}

}  // namespace
}  // namespace tailors::internal::app

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails a write, like a full disk.
  std::set_terminate(tailors::internal::app::ExitOnUncaught);
  tailors::internal::PrepareForLackOfMemory();
  tailors::internal::KeepFreedMemory();
  absl::Status status;
  try {
    status = tailors::internal::app::Dispatch({argv + 1, argv + argc});
  } catch (const std::bad_alloc&) {
    status = tailors::internal::TooLarge("out of memory");
  } catch (const std::exception& error) {
    status = absl::InternalError(error.what());
  }
  if (status.ok()) return 0;
  tailors::internal::app::Say(status.message());
  return absl::IsInvalidArgument(status) ? 2 : 1;
}
