#include "tailors/tailors.h"

#include "tailors/base/files.h"
#include "tailors/engine/replay.h"
#include "tailors/engine/run.h"
#include "tailors/engine/trace_file.h"
#include "tailors/engine/tracer.h"

namespace tailors {

struct Estimator::State {
  State(internal::NamedWorkload workload, Settings settings, std::vector<std::string> said)
      : tracer(std::move(workload)), read_under(std::move(settings)), warnings(std::move(said)) {}

  // Comes before each job. It also frees old tiles, so that a long loop does not fill the memory.
  absl::Status Prepare(const Settings& settings) {
    TAILORS_RETURN_IF_ERROR(CheckReadAlike(read_under, settings));
    tracer.Trim();
    return absl::OkStatus();
  }

  internal::Tracer tracer;
  Settings read_under;
  std::vector<std::string> warnings;
};

absl::StatusOr<Estimator> Estimator::Open(const std::string& path, const Settings& settings) {
  std::vector<std::string> warnings;
  TAILORS_ASSIGN_OR_RETURN(internal::NamedWorkload workload,
                           ReadOperands(path, settings, warnings));
  return Estimator(std::make_shared<State>(std::move(workload), settings, std::move(warnings)));
}

const std::vector<std::string>& Estimator::warnings() const { return state_->warnings; }

absl::StatusOr<RunResult> Estimator::Run(const Settings& settings) const {
  TAILORS_RETURN_IF_ERROR(state_->Prepare(settings));
  return RunVariants(state_->tracer, settings);
}

absl::StatusOr<VerifyResult> Estimator::Verify(const Settings& settings,
                                               const VerifyRequest& request) const {
  TAILORS_RETURN_IF_ERROR(state_->Prepare(settings));
  return VerifyVariants(state_->tracer, settings, request);
}

absl::StatusOr<SizeResult> Estimator::Size(const Settings& settings,
                                           const SizeRequest& request) const {
  TAILORS_RETURN_IF_ERROR(state_->Prepare(settings));
  return SizeBuffer(state_->tracer, settings, request);
}

absl::Status Estimator::WriteTrace(const Settings& settings, const std::string& path) const {
  TAILORS_RETURN_IF_ERROR(state_->Prepare(settings));
  TAILORS_ASSIGN_OR_RETURN(
      const internal::Trace trace,
      TraceVariants(state_->tracer, settings, internal::Coverage::kAnyBuffers));
  TAILORS_ASSIGN_OR_RETURN(const std::string bytes, EncodeTrace(trace));
  return internal::WriteFile(path, bytes);
}

absl::StatusOr<std::vector<Index>> Estimator::Order(const Settings& settings) const {
  TAILORS_RETURN_IF_ERROR(state_->Prepare(settings));
  TAILORS_ASSIGN_OR_RETURN(const Settings derived, settings.With({}));
  return state_->tracer.OrderUnder(derived)->rows;
}

absl::StatusOr<TraceFile> TraceFile::Open(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(internal::Trace trace, internal::ReadTrace(path));
  absl::StatusOr<Settings> settings = SettingsOf(trace);
  if (!settings.ok()) return internal::At(path, settings.status());
  return TraceFile(std::move(trace), *std::move(settings));
}

absl::StatusOr<RunResult> TraceFile::Replay(const Settings& changed) const {
  return ReplayTrace(trace_, changed);
}

}  // namespace tailors
