#include "tailors/engine/trace_file.h"
#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/engine/replay.h"
#include "tailors/engine/run.h"
#include "tailors/report/documents/run_document.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

constexpr Count kAmpleMemory = Count{1} << 30;

TEST(TraceFile, AReplayEqualsTheRunUnderAnyHardware) {
  Random random(11);
  for (int trial = 0; trial < 150; ++trial) {
    Tracer tracer(trial % 5 == 0 ? RandomDenseWorkload(random, 24) : RandomWorkload(random, 24),
                  {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    settings.variants = {"naive", "prescient", "overbooked", "uniform-occupancy", "best-y"};
    if (trial % 2 == 0) settings.architecture.intersection = Intersection::kSkipAhead;
    const Trace trace = TraceVariants(tracer, settings, Coverage::kAnyBuffers).value();
    const std::string bytes = EncodeTrace(trace).value();
    const Trace decoded = DecodeTrace(bytes, kAmpleMemory).value();
    ASSERT_EQ(EncodeTrace(decoded).value(), bytes);
    ASSERT_EQ(DumpJson(DocumentOf(ReplayTrace(decoded, SettingsOf(decoded).value()).value())),
              DumpJson(DocumentOf(RunVariants(tracer, settings).value())));
    settings.architecture = RandomArchitecture(random);
    ASSERT_EQ(DumpJson(DocumentOf(ResultOf(decoded, settings).value())),
              DumpJson(DocumentOf(ResultOf(trace, settings).value())));
  }
}

TEST(TraceFile, AReplayHasTheModelVersionOfItsCounts) {
  Tracer tracer(Workload(Synthetic("rmat", 300, 900)), {});
  Trace trace = TraceVariants(tracer, {}).value();
  trace.model_version = kModelVersion + 5;
  const Trace decoded = DecodeTrace(EncodeTrace(trace).value(), kAmpleMemory).value();
  EXPECT_EQ(ReplayTrace(decoded, {})->model_version, kModelVersion + 5);
}

// Alters each byte after the header in three ways, under a good checksum.
int AlterationsRefused(const Settings& settings, Count rows) {
  Tracer tracer(Workload(Synthetic("rmat", rows, 100)), {});
  const std::string whole =
      EncodeTrace(TraceVariants(tracer, settings, Coverage::kAnyBuffers).value()).value();
  const std::string payload = whole.substr(0, whole.size() - Hasher::kHexDigits);
  int refused = 0;
  for (size_t i = payload.rfind("}]}"); i < payload.size(); ++i) {
    for (const char byte : {'\0', '\x7f', '\xff'}) {
      std::string altered = payload;
      altered[i] = byte;
      const absl::StatusOr<Trace> trace = DecodeTrace(altered + HashOf(altered), kAmpleMemory);
      refused += trace.ok() && ResultOf(*trace, settings).ok() ? 0 : 1;
    }
  }
  return refused;
}

TEST(TraceFile, AScheduleThatIsWrongUnderAGoodChecksumIsRefusedOrReplayed) {
  EXPECT_GT(AlterationsRefused(SettingsWith({"tiles=16,16,32:4,8,8", "pe.capacity=3",
                                             "glb.capacity=9", "glb.capacity.z=2"}),
                               32),
            500);
}

TEST(TraceFile, GrownTilesAndGathersThatAreWrongAreRefusedOrReplayed) {
  for (const char* charges : {"drt.charges=machine", "drt.charges=published"})
    EXPECT_GT(AlterationsRefused(
                  SettingsWith({"variants=drt", "glb.capacity=50", "pe.capacity=20", charges}), 64),
              100);
  for (const char* buffer : {"buffer=tailor", "buffer=cache"})
    EXPECT_GT(AlterationsRefused(SettingsWith({"dataflow=row-wise", "tiles=32,16,32:1,1,1",
                                               "glb.capacity=9", buffer}),
                                 32),
              100);
}

TEST(TraceFile, EveryCutAndEveryAlteredByteIsRefused) {
  Tracer tracer(Workload(Synthetic("rmat", 300, 900)), {});
  const std::string bytes = EncodeTrace(TraceVariants(tracer, {}).value()).value();
  for (size_t i = 0; i < bytes.size(); ++i) {
    ASSERT_FALSE(DecodeTrace(bytes.substr(0, i), kAmpleMemory).ok());
    std::string altered = bytes;
    altered[i] ^= 1;
    ASSERT_FALSE(DecodeTrace(altered, kAmpleMemory).ok());
  }
  EXPECT_THAT(Message(DecodeTrace(bytes + "\n", kAmpleMemory)), HasSubstr("checksum"));
  EXPECT_THAT(Message(DecodeTrace(bytes, 100)), HasSubstr("memory"));
  const std::string later = "TAILORS\x1a\x04";
  EXPECT_THAT(Message(DecodeTrace(later + HashOf(later), kAmpleMemory)), HasSubstr("version 4"));
}

}  // namespace
}  // namespace tailors::internal::test
