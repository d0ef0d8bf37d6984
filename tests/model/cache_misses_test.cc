#include "tailors/model/cache_misses.h"

#include <map>

#include "tailors/engine/run.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// The rule as it is worded, with a search of the later reads for each eviction.
std::vector<bool> PlainMisses(const std::vector<Index>& reads, const std::vector<Index>& nonzeros,
                              Count capacity, Count lookahead) {
  std::vector<bool> missed;
  std::map<Index, size_t> last_read;  // Of the rows that are held.
  Count held = 0;
  for (size_t now = 0; now < reads.size(); ++now) {
    missed.push_back(!last_read.contains(reads[now]));
    held += missed.back() ? nonzeros[reads[now]] : 0;
    last_read[reads[now]] = now;
    const auto rank = [&](const std::pair<const Index, size_t>& row) {
      size_t next = now + 1;
      while (next < reads.size() && reads[next] != row.first) ++next;
      const bool in_sight = next < reads.size() && next - now <= lookahead;
      return in_sight ? std::pair(1, reads.size() - next) : std::pair(0, row.second);
    };
    while (held > capacity) {
      const auto evicted = std::ranges::min_element(last_read, {}, rank);
      held -= nonzeros[evicted->first];
      last_read.erase(evicted);
    }
  }
  return missed;
}

TEST(CacheMisses, EqualThoseOfThePlainRule) {
  Random random(1);
  for (int trial = 0; trial < 600; ++trial) {
    std::vector<Index> nonzeros(UpTo(random, 20));
    for (Index& length : nonzeros) length = UpTo(random, 9);
    std::vector<Index> reads(random.Below(trial % 200 == 0 ? 6000 : 150));
    for (Index& row : reads) row = UpTo(random, nonzeros.size()) - 1;
    const Count capacity = random.Below(50);
    const Count lookahead = trial % 5 == 0 ? Architecture::kUnlimited : random.Below(25);
    ASSERT_EQ(MissesOf(reads, nonzeros, {capacity, Eviction::kLookAhead, lookahead}),
              PlainMisses(reads, nonzeros, capacity, lookahead))
        << trial;
  }
}

class OwnCachePolicy : public testing::Test {
 protected:
  template <typename Priority>
  static void Register(const std::string& name, Priority priority) {
    RegisterCachePolicy(name,
                        [priority](const CacheRequest& request, std::span<double> priorities) {
                          for (size_t i = 0; i < priorities.size(); ++i)
                            priorities[i] = static_cast<double>(priority(request, i));
                        });
  }

  Settings CachedSettings(const Workload& workload, int trial) {
    Settings settings;
    Architecture& machine = settings.architecture = RandomArchitecture(random_);
    machine.dataflow = trial % 2 == 0 ? LoopNest::kRowWise : LoopNest::kOuter;
    machine.buffer = Idiom::kCache;
    machine.merge_ways = 2 + random_.Below(5);
    settings.tiles = RandomTiling(random_, workload);
    return settings;
  }

  Random random_{2};
};

TEST_F(OwnCachePolicy, CanBeEitherBuiltInOne) {
  Register("by-time", [](const CacheRequest& /*request*/, size_t /*i*/) { return 0; });
  Register("belady", [](const CacheRequest& request, size_t i) {
    return -static_cast<double>(request.next[i]);
  });
  int differ = 0;
  for (int trial = 0; trial < 150; ++trial) {
    Tracer tracer(RandomWorkload(random_, 24), {});
    Settings settings = CachedSettings(tracer.workload(), trial);
    settings.architecture.lookahead = Architecture::kUnlimited;
    const auto figures = [&](const char* policy) {
      EXPECT_TRUE(settings.Set("cache.policy", policy).ok());
      const VariantResult result = RunVariants(tracer, settings).value().results.at(0);
      return std::tuple(result.nonzeros.dram.b, result.cycles, result.energy_pj);
    };
    ASSERT_EQ(figures("by-time"), figures("lru")) << trial;
    ASSERT_EQ(figures("belady"), figures("lookahead")) << trial;
    differ += figures("lru") != figures("lookahead") ? 1 : 0;
  }
  EXPECT_GT(differ, 20);
}

TEST_F(OwnCachePolicy, IsFollowedByBothSimulatorsAndByAReplay) {
  Register("scrambled", [](const CacheRequest& request, size_t i) {
    return Random(request.rows[i] + 100 * request.nonzeros[i],
                  request.next[i] + request.capacity + request.lookahead)
        .Below(5);
  });
  for (int trial = 0; trial < 200; ++trial) {
    Tracer tracer(RandomWorkload(random_, 24), {});
    const Settings traced = CachedSettings(tracer.workload(), trial);
    Settings own = traced;
    ASSERT_TRUE(own.Set("cache.policy=scrambled").ok());
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, own)) << trial;
    ASSERT_NO_FATAL_FAILURE(ExpectToSurviveAFile(tracer, traced, own)) << trial;
  }
}

}  // namespace
}  // namespace tailors::internal::test
