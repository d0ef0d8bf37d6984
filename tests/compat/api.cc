// The API of docs/library.md, as a program sees it through the installed header.
#include "tailors/tailors.h"

#include <thread>

#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace {

using testing::HasSubstr;

tailors::Settings SmallBuffers() {
  tailors::Settings settings;
  EXPECT_TRUE(settings.Apply({{"glb.capacity", 4}, {"pe.capacity", 2}}).ok());
  return settings;
}

tailors::Estimator Example() { return tailors::Estimator::Open(TAILORS_EXAMPLE_MATRIX).value(); }

TEST(Api, RunsVerifiesAndSizes) {
  const tailors::Estimator estimator = Example();
  const tailors::RunResult run = estimator.Run(SmallBuffers()).value();
  EXPECT_EQ(run.workload.multiplies, 13U);
  EXPECT_EQ(tailors::DocumentOf(run)["results"][2]["cycles"], run.results[2].cycles);
  EXPECT_THAT(tailors::TableOf(run), HasSubstr("overbooked"));
  EXPECT_THAT(tailors::CsvRowsOf(run), HasSubstr(",overbooked,"));
  EXPECT_TRUE(estimator.Verify(SmallBuffers())->ok());
  const tailors::SizeResult sizes = estimator.Size({}, {.min_capacity = 2}).value();
  EXPECT_EQ(sizes.results[1].curve.back().capacity, 7U);
}

TEST(Api, AReplayEqualsTheRunAndSaysWhatChanged) {
  const std::string path = testing::TempDir() + "api.trace";
  ASSERT_TRUE(Example().WriteTrace(SmallBuffers(), path).ok());
  const tailors::TraceFile trace = tailors::TraceFile::Open(path).value();
  std::remove(path.c_str());
  tailors::Settings settings = trace.settings();
  EXPECT_EQ(DocumentOf(trace.Replay(settings).value()),
            DocumentOf(Example().Run(SmallBuffers()).value()));
  ASSERT_TRUE(tailors::ApplyArchitecture("extensor", settings).ok());
  EXPECT_THAT(TableOf(trace.Replay(settings).value()), HasSubstr("other buffers"));
  ASSERT_TRUE(settings.Set("y=0.5").ok());
  EXPECT_THAT(trace.Replay(settings).status().ToString(), HasSubstr("y=0.1"));
}

TEST(Api, SettingsOfReadingCannotChangeOnceTheMatrixIsRead) {
  tailors::Settings settings;
  ASSERT_TRUE(settings.Set("b=same").ok());
  EXPECT_THAT(Example().Run(settings).status().ToString(), HasSubstr("b=transpose"));
}

TEST(Api, ThreadsMayShareAnEstimator) {
  const tailors::Estimator estimator = Example();
  tailors::Json first;
  std::thread other([&] { first = DocumentOf(estimator.Run(SmallBuffers()).value()); });
  const tailors::Json second = DocumentOf(estimator.Run(SmallBuffers()).value());
  other.join();
  EXPECT_EQ(first, second);
}

}  // namespace
