#ifndef TAILORS_APPS_TAILORS_FLAGS_H_
#define TAILORS_APPS_TAILORS_FLAGS_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"
#include "tailors/base/typed_text.h"

namespace CLI {
class App;
}

namespace tailors::internal::app {

// One command's flags. It wraps CLI11, whose header is too slow to compile for every command.
// A name without a dash is positional, and then required unless it says otherwise.
class Flags {
 public:
  using Action = std::function<absl::Status(const std::string&)>;

  Flags(const std::string& command, const std::string& summary, std::vector<std::string> arguments);
  Flags(const Flags&) = delete;
  Flags& operator=(const Flags&) = delete;
  ~Flags();

  void Text(const std::string& name, const std::string& value_name, std::string& value,
            const std::string& help);
  // Adds -o and --out. Run() fails before the job begins if the file cannot be written.
  void OutputFile(std::string& path, const std::string& help);
  void Number(const std::string& name, Count& value, const std::string& help,
              Count kilo = kUsualKilo);
  void Capacity(const std::string& name, Count& value, const std::string& help) {
    Number(name, value, help, kBufferKilo);
  }
  void Share(const std::string& name, double& value, const std::string& help);
  void Real(const std::string& name, double& value, const std::string& help);
  void Switch(const std::string& name, bool& value, const std::string& help);

  // A flag that may be repeated, or any number of positional words.
  void List(const std::string& name, const std::string& value_name,
            std::vector<std::string>& values, const std::string& help);

  // Calls `action` with each value given. Its error is a wrong call.
  void Each(const std::string& name, const std::string& value_name, const Action& action,
            const std::string& help);

  // The same, for a flag of which only the last value counts. It warns of the others.
  void One(const std::string& name, const std::string& value_name, const Action& action,
           const std::string& help);
  // Makes the flag that was added last required.
  void Require();

  // Adds --progress, and shows the progress of a long job with it or on a terminal.
  void ShowProgress();

  // Adds --json and --threads, parses, and runs `job` on that many threads. --help ends with
  // `examples`, and runs nothing.
  absl::Status Run(const std::string& examples, const std::function<absl::Status()>& job);

  bool Given(const std::string& name) const;
  bool json() const { return json_; }
  const std::vector<std::string>& arguments() const { return arguments_; }

 private:
  std::unique_ptr<CLI::App> app_;
  std::vector<std::string> arguments_;
  const std::string* output_ = nullptr;
  bool json_ = false;
  std::optional<bool> progress_;  // Nothing if the command shows none.
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_FLAGS_H_
