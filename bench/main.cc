#include <cstdio>
#include <deque>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "bench/cases.h"
#include "tailors/base/typed_text.h"
#include "tailors/io/read_matrix.h"
#include "tailors/io/tokens.h"
#include "tailors/matrix/generate.h"
#include "tailors/tiling/tiler.h"

namespace tailors::internal::bench {

void AddCase([[maybe_unused]] const std::string& name,
             [[maybe_unused]] const std::function<void(benchmark::State&)>& run) {
// Clang's analyzer would report a leak here, not seeing that Google Benchmark keeps the case.
#ifndef __clang_analyzer__
  benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime()->Unit(benchmark::kMicrosecond);
#endif
}

namespace {

constexpr const char* kUsage =
    "Usage: tailors_bench [MATRIX...] [--capacity=N] [--y=SHARE] [--threads=N] "
    "[--benchmark_filter=REGEX] ...\n"
    "Without a file it runs on generated matrices. To time the tilers and draw the result:\n"
    "  tailors_bench a.mtx --benchmark_filter=^tiler/ --benchmark_out=tilers.json\n"
    "  tailors report tilers.json -o tilers.html\n\n";

absl::Status AddFile(const std::string& path, std::deque<Subject>& subjects) {
  TAILORS_ASSIGN_OR_RETURN(const MatrixFile file, ReadMatrix(path));
  Subject& subject = subjects.emplace_back();
  subject.name = MatrixName(path);
  if (file.origin.synthetic && !absl::StartsWith(subject.name, "synthetic"))
    subject.name.insert(0, "synthetic-");
  subject.path = path;
  subject.load = [matrix = file.matrix] { return matrix; };
  return absl::OkStatus();
}

void AddGenerated(std::deque<Subject>& subjects) {
  for (const char* kind : {"uniform", "banded", "rmat", "road"}) {
    Subject& subject = subjects.emplace_back();
    subject.name = absl::StrCat("synthetic-", kind);
    subject.load = [kind] { return Generate({kind, 200'000, 0, 1'000'000}).value(); };
  }
}

absl::Status Main(std::span<char*> arguments) {
  constexpr Count kMostThreads = 1024;
  std::deque<Subject> subjects;
  Count capacity = 16384;
  double y = TilerOptions().y;
  Count threads = 0;
  for (const char* argument : arguments) {
    absl::string_view word = argument;
    if (absl::ConsumePrefix(&word, "--capacity=")) {
      capacity = ParseCount(word, kBufferKilo).value_or(0);
    } else if (absl::ConsumePrefix(&word, "--y=")) {
      y = ParseShare(word).value_or(-1);
    } else if (absl::ConsumePrefix(&word, "--threads=")) {
      threads = ParseWhole(word).value_or(kMaxIndex);
    } else if (absl::StartsWith(word, "--")) {
      return WrongCall("unknown option ", word, "\n", kUsage);
    } else {
      TAILORS_RETURN_IF_ERROR(AddFile(argument, subjects));
    }
  }
  if (capacity == 0 || capacity > kMaxIndex)
    return WrongCall("--capacity must be a count from 1 to ", kMaxIndex);
  if (!(y >= 0 && y <= 1)) return WrongCall("--y must be a share from 0 to 1, such as 0.1 or 10%");
  if (threads > kMostThreads)
    return WrongCall("--threads must be a whole number up to ", kMostThreads);
  const bool generate = subjects.empty();
  if (generate) AddGenerated(subjects);
  for (Subject& subject : subjects) {
    subject.capacity = capacity;
    subject.y = y;
    AddStageCases(subject);
    AddBaselineCases(subject);
  }
  if (generate) AddTargetCases();
  RunOnThreads(threads, [] { benchmark::RunSpecifiedBenchmarks(); });
  return absl::OkStatus();
}

}  // namespace
}  // namespace tailors::internal::bench

int main(int argc, char** argv) {
  if (argc > 1 && absl::string_view(argv[1]) == "--help")
    std::fputs(tailors::internal::bench::kUsage, stdout);
  benchmark::Initialize(&argc, argv);
  const absl::Status status = tailors::internal::bench::Main({argv + 1, argv + argc});
  if (status.ok()) return 0;
  std::fprintf(stderr, "tailors_bench: %s\n", std::string(status.message()).c_str());
  return absl::IsInvalidArgument(status) ? 2 : 1;
}
