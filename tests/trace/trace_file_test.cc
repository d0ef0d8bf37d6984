#include "tailors/trace/trace_file.h"
#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/report/run_document.h"
#include "tailors/study/run.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

constexpr Count kAmpleMemory = Count{1} << 30;

TEST(TraceFile, AReplayEqualsTheRunUnderAnyHardware) {
  Random random(11);
  for (int trial = 0; trial < 150; ++trial) {
    Tracer tracer(RandomWorkload(random, 24), {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    settings.variants = {"naive", "prescient", "overbooked", "uniform-occupancy", "best-y"};
    if (trial % 2 == 0) settings.architecture.intersection = Intersection::kSkipAhead;
    const Trace trace = TraceVariants(tracer, settings).value();
    const std::string bytes = EncodeTrace(trace);
    const Trace decoded = DecodeTrace(bytes, kAmpleMemory).value();
    ASSERT_EQ(EncodeTrace(decoded), bytes);
    ASSERT_EQ(DumpJson(Replay(decoded, SettingsOf(decoded).value()).value()),
              DumpJson(internal::Run(tracer, settings).value()));
    settings.architecture = RandomArchitecture(random);
    ASSERT_EQ(DumpJson(Replay(decoded, settings).value()),
              DumpJson(Replay(trace, settings).value()));
  }
}

TEST(TraceFile, EveryCutAndEveryAlteredByteIsRefused) {
  Tracer tracer(Workload(Synthetic("rmat", 300, 900)), {});
  const std::string bytes = EncodeTrace(TraceVariants(tracer, {}).value());
  for (size_t i = 0; i < bytes.size(); ++i) {
    ASSERT_FALSE(DecodeTrace(bytes.substr(0, i), kAmpleMemory).ok());
    std::string altered = bytes;
    altered[i] ^= 1;
    ASSERT_FALSE(DecodeTrace(altered, kAmpleMemory).ok());
  }
  EXPECT_THAT(Message(DecodeTrace(bytes + "\n", kAmpleMemory)), HasSubstr("checksum"));
  EXPECT_THAT(Message(DecodeTrace(bytes, 100)), HasSubstr("memory"));
  const std::string later = "TAILORS\x1a\x02";
  EXPECT_THAT(Message(DecodeTrace(later + HashOf(later), kAmpleMemory)), HasSubstr("version 2"));
}

TEST(Distribution, EqualsASortedList) {
  Random random(12);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<uint32_t> values(UpTo(random, 300));
    for (uint32_t& value : values) value = UpTo(random, Count{1} << random.Below(20));
    const Distribution distribution(values);
    std::sort(values.begin(), values.end());
    for (const Count percent : {1, 50, 90, 100}) {
      ASSERT_EQ(distribution.Percentile(percent),
                values[CeilDiv(values.size() * percent, 100) - 1]);
    }
    const auto [edges, tiles] = distribution.Bin(16);
    ASSERT_EQ(std::pair(edges.front(), edges.back()),
              std::pair(Count{values.front()}, Count{values.back()} + 1));
    const auto rank = [&](Count edge) {
      return static_cast<Count>(std::lower_bound(values.begin(), values.end(), edge) -
                                values.begin());
    };
    for (size_t i = 0; i < tiles.size(); ++i)
      ASSERT_EQ(tiles[i], rank(edges[i + 1]) - rank(edges[i]));
  }
}

}  // namespace
}  // namespace tailors::internal::test
