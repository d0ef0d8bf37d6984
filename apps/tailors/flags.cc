#include "apps/tailors/flags.h"

#include <unistd.h>

#include "CLI/App.hpp"
#include "CLI/Config.hpp"
#include "CLI/Formatter.hpp"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "apps/tailors/job_watch.h"
#include "apps/tailors/output.h"
#include "tailors/base/files.h"
#include "tailors/base/out_of_memory.h"
#include "tailors/base/parallel.h"

namespace tailors::internal::app {
namespace {

// CLI11 lays out its own help differently in each version, and the newer ones reflow the examples.
std::string HelpOf(const CLI::App& app, const std::string& examples) {
  constexpr size_t kColumn = 30;
  std::string usage;
  std::string positionals;
  std::string options;
  for (const CLI::Option* option : app.get_options()) {
    const std::string more = option->get_expected_max() > 1 ? "..." : "";
    std::vector<std::string> names;
    for (const std::string& name : option->get_snames()) names.push_back("-" + name);
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    const bool is_positional = names.empty();
    if (is_positional) {
      names.push_back(option->get_name());
      absl::StrAppend(&usage, option->get_required() ? " " : " [", names[0], more,
                      option->get_required() ? "" : "]");
    }
    std::string line = "  " + absl::StrJoin(names, ",");
    if (option->get_items_expected_max() > 0)
      absl::StrAppend(&line, " ", option->get_type_name(), more.empty() ? "" : " ", more,
                      option->get_required() ? " REQUIRED" : "");
    line += line.size() < kColumn ? std::string(kColumn - line.size(), ' ')
                                  : "\n" + std::string(kColumn, ' ');
    absl::StrAppend(is_positional ? &positionals : &options, line, option->get_description(), "\n");
  }
  return absl::StrCat(app.get_description(), "\nUsage: ", app.get_name(), " [OPTIONS]", usage,
                      "\n\n", positionals.empty() ? "" : "Positionals:\n" + positionals + "\n",
                      "Options:\n", options, "\nExamples:\n", examples, "\n");
}

}  // namespace

Flags::Flags(const std::string& command, const std::string& summary,
             std::vector<std::string> arguments)
    : app_(std::make_unique<CLI::App>(summary, "tailors " + command)),
      arguments_(std::move(arguments)) {}

Flags::~Flags() = default;

void Flags::Each(const std::string& name, const std::string& value_name, const Action& action,
                 const std::string& help) {
  const auto take = [name, action](const CLI::results_t& values) {
    for (const std::string& value : values) {
      const absl::Status status = action(value);
      if (!status.ok()) throw CLI::ValidationError(name, std::string(status.message()));
    }
    return true;
  };
  app_->add_option(name, CLI::callback_t(take), help)->type_name(value_name)->take_all();
}

void Flags::One(const std::string& name, const std::string& value_name, const Action& action,
                const std::string& help) {
  Each(
      name, value_name,
      [name, action, earlier = std::optional<std::string>()](const std::string& value) mutable {
        if (earlier && *earlier != value) {
          Warn({absl::StrCat(name.substr(name.find(',') + 1), " ", *earlier,
                             " has no effect: a later one gives ", value)});
        }
        earlier = value;
        return action(value);
      },
      help);
}

void Flags::Text(const std::string& name, const std::string& value_name, std::string& value,
                 const std::string& help) {
  One(
      name, value_name,
      [&value](const std::string& text) {
        value = text;
        return absl::OkStatus();
      },
      value.empty() ? help : absl::StrCat(help, " [", value, "]"));
  if (name[0] != '-')
    app_->get_options().back()->required()->multi_option_policy(CLI::MultiOptionPolicy::Throw);
}

void Flags::OutputFile(std::string& path, const std::string& help) {
  Text("-o,--out", "FILE", path, help);
  output_ = &path;
}

void Flags::Number(const std::string& name, Count& value, const std::string& help, Count kilo) {
  One(
      name, "N",
      [&value, kilo](const std::string& text) -> absl::Status {
        TAILORS_ASSIGN_OR_RETURN(value, RequireCount(text, kilo));
        return absl::OkStatus();
      },
      value == 0 || value == ~Count{0} ? help : absl::StrCat(help, " [", value, "]"));
}

void Flags::Real(const std::string& name, double& value, const std::string& help) {
  One(
      name, "X",
      [&value](const std::string& text) {
        return absl::SimpleAtod(text, &value) && value >= 0
                   ? absl::OkStatus()
                   : WrongCall(Quoted(text), " is not a number of 0 or more");
      },
      absl::StrCat(help, " [", value, "]"));
}

void Flags::Share(const std::string& name, double& value, const std::string& help) {
  One(
      name, "SHARE",
      [&value, name](const std::string& text) {
        value = ParseShare(text).value_or(-1);
        if (const std::optional<std::string> warning = MissingPercentWarning(text))
          Warn({absl::StrCat(name, " ", *warning)});
        return value >= 0 ? absl::OkStatus()
                          : WrongCall(Quoted(text), " is not a share such as 0.05 or 5%");
      },
      value == 0 ? help : absl::StrCat(help, " [", value, "]"));
}

void Flags::Switch(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
}

void Flags::List(const std::string& name, const std::string& value_name,
                 std::vector<std::string>& values, const std::string& help) {
  Each(
      name, value_name,
      [&values](const std::string& text) {
        values.push_back(text);
        return absl::OkStatus();
      },
      help);
  if (name[0] != '-') app_->get_options().back()->expected(1, -1)->allow_extra_args();
}

bool Flags::Given(const std::string& name) const { return app_->count(name) > 0; }

void Flags::Require() { app_->get_options().back()->required(); }

void Flags::ShowProgress() {
  Switch("--progress", progress_.emplace(false),
         "Show progress even if standard error is not a terminal");
}

absl::Status Flags::Run(const std::string& examples, const std::function<absl::Status()>& job) {
  constexpr Count kMaxThreads = 1024;
  Count threads = 0;
  Switch("--json", json_, "Print JSON instead of a table");
  Number("--threads", threads,
         "Threads to use [one for each core, or for each CPU of the Slurm task]");
  try {
    app_->parse(std::vector<std::string>(arguments_.rbegin(), arguments_.rend()));
  } catch (const CLI::CallForHelp&) {
    return Print(HelpOf(*app_, examples));
  } catch (const CLI::ParseError& error) {
    return WrongCall(error.what(), "\nSee '", app_->get_name(), " --help'.");
  }
  if (threads > kMaxThreads || (threads == 0 && Given("--threads"))) {
    return WrongCall("--threads must be from 1 to ", kMaxThreads);
  }
  if (output_ != nullptr && Given("--out")) {
    if (output_->empty()) return WrongCall("--out needs the name of a file");
    TAILORS_RETURN_IF_ERROR(CheckWritable(*output_));
  }
  if (const auto warning = WarningOfFewerThreads(threads)) Warn({*warning});
  absl::Status status;
  std::optional<JobWatch> watch;
  if (progress_ && (*progress_ || isatty(STDERR_FILENO) != 0)) watch.emplace();
  RunOnThreads(threads, [&] { status = job(); });
  return status;
}

}  // namespace tailors::internal::app
