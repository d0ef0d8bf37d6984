// Says in words why a result takes the time that it does, from its figures alone.
//
// - Explainer finds the resource (DRAM, the GLB or the PEs) that the average PE spends most time on
//   or waiting for, and names that resource's largest cost from costs.h.
// - Comparer finds the resource on which a result and its baseline differ most, and names the cost
//   that accounts for most of that difference.
#include "tailors/report/explain/explanation.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/report/explain/costs.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

// Differences below this share are not worth a reason.
constexpr double kNoticeable = 0.02;

std::string WholePercent(double share) {
  return share < 0.005 ? "under 1%" : absl::StrFormat("%.0f%%", 100 * share);
}

using Parts = std::array<double, kActivities.size()>;

// All zero for a result of an older release.
Parts PartsOf(const VariantResult& result) {
  Parts parts{};
  std::ranges::transform(result.cycles_spent.value_or(CyclesSpent()).parts, parts.begin(),
                         [](Count cycles) { return static_cast<double>(cycles); });
  return parts;
}

// The resource that the average PE spends most time on. For a result of an older release, it is
// the busiest one.
Resource LimitOf(const VariantResult& result) {
  if (result.cycles_spent) return ResourceOfTheLargest(PartsOf(result));
  return result.bottleneck == "dram"  ? Resource::kDram
         : result.bottleneck == "glb" ? Resource::kGlb
                                      : Resource::kCompute;
}

// A sentence on the larger parts of `cycles_spent`, largest first.
std::string SpentText(const VariantResult& result) {
  constexpr double kWorthNaming = 0.05;
  Parts parts = PartsOf(result);
  std::vector<std::string> items;
  while (true) {
    auto* const largest = std::ranges::max_element(parts);
    const double share = Ratio(std::exchange(*largest, 0), result.cycles);
    if (share < kWorthNaming) break;
    items.push_back(absl::StrCat(WholePercent(share), items.empty() ? " of its time " : " ",
                                 kActivities[static_cast<size_t>(largest - parts.begin())].words));
  }
  if (items.empty()) return "";
  const std::string last = std::move(items.back());
  items.pop_back();
  return absl::StrCat("The average PE spends ", absl::StrJoin(items, ", "),
                      items.empty() ? "" : " and ", last, ". ");
}

class Explainer {
 public:
  explicit Explainer(const RunResult& run) : run_(run), machine_(run.settings.architecture) {}

  Explanation Alone(const VariantResult& result) const {
    Explanation explanation = Limit(result);
    absl::StrAppend(&explanation.text, Bumped(result));
    return explanation;
  }

 private:
  bool cached() const { return machine_.buffer == Idiom::kCache; }

  static bool FitsWhole(const VariantResult& result) {
    const auto whole = [](const BufferResult& buffer) {
      return buffer.tiles <= 1 && buffer.stats.overbooked_tiles == 0;
    };
    return whole(result.buffers.glb.a) && whole(result.buffers.glb.b);
  }

  // What limits the result's time, and how far that time is from the lower bound.
  Explanation Limit(const VariantResult& result) const {
    if (run_.workload.multiplies == 0)
      return {"there is nothing to multiply", "There is nothing to multiply."};
    // Where rows of B are gathered, A only streams through the GLB.
    const std::string fits =
        cached() && !CachesRowsOfB(machine_) && KeepsRowsOfB(machine_) ? "No row of B is kept. "
        : !FitsWhole(result)                                           ? ""
        : result.buffers.glb.a.tiles == 0                              ? "B fits whole in the GLB. "
                                          : "The operands fit whole in the GLB. ";
    const Resource resource = LimitOf(result);
    const std::vector<Cost> costs = CostsOf(run_, result, resource);
    const Cost& largest = *std::ranges::max_element(costs, {}, &Cost::cycles);
    const double outputs = machine_.accounting == Accounting::kFull && resource == Resource::kDram
                               ? Ratio(result.bytes.dram.z, machine_.dram_bytes_per_cycle)
                               : 0;
    const auto share = [&](double cycles) {
      return WholePercent(std::min(1.0, Ratio(cycles, result.cycles)));
    };
    const auto limit = [&](const std::string& reason, const std::string& sentence) {
      return Explanation{
          fits.empty() ? reason : "fits whole, and " + reason,
          absl::StrCat(fits, SpentText(result), sentence, "It takes ",
                       Times(result.lower_bound.cycles_ratio), " as long as the lower bound.")};
    };
    if (resource == Resource::kDram && result.lower_bound.cycles_ratio < 1.1 &&
        2 * outputs < static_cast<double>(result.cycles)) {
      return limit("bound by unavoidable traffic",
                   "It is bound by DRAM traffic that every tiling has. ");
    }
    if (result.cycles_spent && resource != Resource::kCompute) {
      const bool dram = resource == Resource::kDram;
      double loads = outputs;
      for (const Cost& cost : costs) loads += cost.cycles;
      if (2 * loads <
          static_cast<double>(
              result.cycles_spent->parts[dram ? CyclesSpent::kDram : CyclesSpent::kGlb])) {
        const std::string trips = dram ? "round trips to DRAM" : "round trips to the GLB";
        return limit("bound by " + trips,
                     absl::StrCat("It waits mostly for ", trips,
                                  ", which the buffers are too small to hide. "));
      }
    }
    if (outputs > largest.cycles) {
      return limit("bound by outputs",
                   absl::StrCat("DRAM's largest load is writing the outputs, which takes ",
                                share(outputs), " of its time. "));
    }
    const std::string load =
        absl::StrCat(largest.reason, " (", largest.figure, largest.passes > 0 ? " times" : "",
                     "), at ", share(largest.cycles), " of its time. ");
    Explanation explanation =
        limit(absl::StrCat("bound by ", largest.reason),
              resource == Resource::kDram  ? "DRAM's largest load is " + load
              : resource == Resource::kGlb ? "The GLB's largest load is " + load
              : result.cycles_spent        ? ""
                                           : "Its largest cost is " + load);
    const double tiles_at_once = Ratio(result.buffers.pe.a.tiles, result.buffers.glb.a.tiles);
    if (resource == Resource::kCompute && &largest == &costs.back() && tiles_at_once > 0 &&
        4 * tiles_at_once < static_cast<double>(machine_.pes)) {
      absl::StrAppend(&explanation.text, " A GLB tile has on average ", RoughCount(tiles_at_once),
                      " PE tiles of A to give the ", machine_.pes, " PEs.");
    }
    return explanation;
  }

  // What fetching bumped data again adds to the traffic at each level.
  std::string Bumped(const VariantResult& result) const {
    const BytesMoved& bytes = result.bytes;
    const double dram =
        Ratio(RefetchedBytes(result, Resource::kDram), bytes.dram.Counted(machine_.accounting));
    const double glb = Ratio(RefetchedBytes(result, Resource::kGlb), bytes.glb.a + bytes.glb.b);
    std::vector<std::string> shares;
    if (dram > 0) shares.push_back(WholePercent(dram) + " of its DRAM traffic");
    if (glb > 0) shares.push_back(WholePercent(glb) + " of what its PEs read");
    return shares.empty() ? ""
                          : absl::StrCat(" Fetching ", WhatIsRefetched(machine_), " again is ",
                                         absl::StrJoin(shares, " and "), ".");
  }

  const RunResult& run_;
  const Architecture& machine_;
};

// Sets a result against a baseline.
class Comparer {
 public:
  Comparer(const RunResult& run, const VariantResult& result, const RunResult& baseline_run,
           const VariantResult& baseline, absl::string_view name)
      : run_(run),
        result_(result),
        baseline_run_(baseline_run),
        baseline_(baseline),
        name_(name),
        gain_(Gain::Of(result, baseline)) {}

  Explanation Compare() const {
    Explanation change = WithClocks(Cycles());
    absl::StrAppend(&change.text, Energy());
    return change;
  }

 private:
  bool HaveOneDramRate() const {
    return run_.settings.architecture.dram_bytes_per_cycle ==
           baseline_run_.settings.architecture.dram_bytes_per_cycle;
  }

  // Where the clocks differ, cycles are only a part of the comparison.
  Explanation WithClocks(Explanation in_cycles) const {
    const double ours = run_.settings.architecture.clock_ghz;
    const double theirs = baseline_run_.settings.architecture.clock_ghz;
    if (ours == theirs) return in_cycles;
    const double speedup = gain_.speedup * ours / theirs;
    // The clock is the reason, unless the cycles differ more.
    const bool by_cycles = std::abs(std::log(gain_.speedup)) > std::abs(std::log(ours / theirs));
    return {by_cycles       ? in_cycles.reason
            : ours > theirs ? "a faster clock"
                            : "a slower clock",
            absl::StrCat("At ", ours, " GHz against ", theirs, " GHz, it is ", Times(speedup),
                         " as fast as ", name_, ". Cycle for cycle: ", in_cycles.text)};
  }

  // The start of a sentence on their numbers of tiles at one level.
  std::string Tiles(bool in_pes) const {
    const auto count = [](const PerOperand<BufferResult>& level) {
      return std::max(level.a.tiles, level.b.tiles);
    };
    if (result_.chosen_settings)
      return absl::StrCat("With ", absl::StrJoin(*result_.chosen_settings, " and "), ", it");
    const Count ours = count(in_pes ? result_.buffers.pe : result_.buffers.glb);
    const Count theirs = count(in_pes ? baseline_.buffers.pe : baseline_.buffers.glb);
    if (ours == theirs) return "It";
    return absl::StrCat("With ", Grouped(ours), in_pes ? " PE" : " GLB",
                        ours == 1 ? " tile" : " tiles", " in place of ", Grouped(theirs), ", it");
  }

  // The reason is the cost that differs most, on the resource where the average PE's time differs
  // most.
  Explanation Cycles() const {
    if (gain_.IsEqual()) {
      const bool same =
          result_.tiles == baseline_.tiles && !result_.position_space && !result_.grown;
      if (same) return {"", absl::StrCat("It has the same tiles as ", name_, ".")};
      return {"", absl::StrCat(
                      "It is equal to ", name_,
                      gain_.IsSampled() ? ": their times cannot be told apart." : " in time.")};
    }
    if (std::abs(gain_.speedup - 1) < kNoticeable)
      return {ExplainAlone(run_, result_).reason,
              absl::StrCat("It takes about as long as ", name_, ".")};
    const bool faster = gain_.speedup > 1;
    const VariantResult& slow = faster ? baseline_ : result_;
    const VariantResult& fast = faster ? result_ : baseline_;
    Parts gaps = PartsOf(slow);
    for (size_t i = 0; i < gaps.size(); ++i) gaps[i] -= PartsOf(fast)[i];
    const Resource resource = slow.cycles_spent ? ResourceOfTheLargest(gaps) : LimitOf(slow);
    const auto because = [&](const std::string& reason, const std::string& figures) {
      return Explanation{
          reason, absl::StrCat(Tiles(resource != Resource::kDram), " is ", Times(gain_.speedup),
                               " as fast as ", name_, ", from ", reason, figures, ".")};
    };

    // If no one cost explains a fifth of the gap, the reason is the wait itself.
    Explanation best =
        because(absl::StrCat(faster ? "more" : "less", " overlap of transfers and compute"), "");
    double widest = 0;
    for (size_t i = 0; i < gaps.size(); ++i) {
      if (ResourceOf(i) != resource || gaps[i] <= widest) continue;
      widest = gaps[i];
      best = because(absl::StrCat(faster ? "less " : "more ", kActivities[i].words),
                     absl::StrCat(": ", RoughCount(PartsOf(result_)[i]), " cycles against ",
                                  RoughCount(PartsOf(baseline_)[i])));
    }
    if (resource == Resource::kCompute && slow.cycles_spent) return best;
    double best_cycles = static_cast<double>(slow.cycles - fast.cycles) / 5;
    const BusyCycles more = BusyCyclesOf(slow)[static_cast<size_t>(resource)];
    const BusyCycles less = BusyCyclesOf(fast)[static_cast<size_t>(resource)];
    const std::vector<Cost> ours = CostsOf(run_, result_, resource);
    const std::vector<Cost> theirs = CostsOf(baseline_run_, baseline_, resource);
    for (size_t i = 0; i < std::min(ours.size(), theirs.size()); ++i) {
      // Fewer passes are no reason if refetching takes back what they save.
      const double net = more.total() - less.total() -
                         (ours[i].is_wait ? 0 : std::max(0.0, more.waits - less.waits));
      const double difference = (faster ? 1 : -1) * (theirs[i].cycles - ours[i].cycles);
      // Among costs that the net saving limits alike, the largest wins.
      const double saved = std::min(difference, net + difference * 1e-3);
      if (saved <= best_cycles) continue;
      best_cycles = saved;
      const bool passes_explain_it =
          faster ? ours[i].passes < theirs[i].passes : ours[i].passes > theirs[i].passes;
      // On another machine, as many bytes may take less time.
      if (ours[i].passes > 0 ? !passes_explain_it : !ours[i].is_wait && !HaveOneDramRate()) {
        best = because(absl::StrCat(faster ? "cheaper " : "dearer ", ours[i].reason),
                       absl::StrCat(": ", Grouped(WholeCycles(ours[i].cycles)), " cycles against ",
                                    Grouped(WholeCycles(theirs[i].cycles))));
        continue;
      }
      best = because(absl::StrCat(faster ? ours[i].less : "more", " ", ours[i].reason),
                     absl::StrCat(": ", ours[i].figure, " against ", theirs[i].figure));
    }
    return best;
  }

  std::string Energy() const {
    constexpr std::array kPlaces = {
        "DRAM", "the GLB", "the PEs' buffers", "the multipliers", "the adders", "intersection"};
    const double saving = gain_.energy_ratio;
    if (std::abs(saving - 1) < kNoticeable) return "";
    std::array<double, kPlaces.size()> change{};
    for (size_t i = 0; i < change.size(); ++i) {
      change[i] = (saving > 1 ? 1 : -1) *
                  (baseline_.energy_pj_by.picojoules[i] - result_.energy_pj_by.picojoules[i]);
    }
    return absl::StrCat(
        " It takes ", Times(std::max(saving, Ratio(1, saving))), saving > 1 ? " less" : " more",
        " energy, mostly in ",
        kPlaces[static_cast<size_t>(std::ranges::max_element(change) - change.begin())], ".");
  }

  const RunResult& run_;
  const VariantResult& result_;
  const RunResult& baseline_run_;
  const VariantResult& baseline_;
  absl::string_view name_;
  Gain gain_;
};

}  // namespace

const VariantResult* FindResult(const RunResult& run, absl::string_view variant) {
  const auto found = std::ranges::find(run.results, variant, &VariantResult::variant);
  return found == run.results.end() ? nullptr : &*found;
}

std::optional<Gain> HeadlineOf(const RunResult& run) {
  const VariantResult* variant = FindResult(run, kHeadlineVariant);
  const VariantResult* baseline = FindResult(run, kHeadlineBaseline);
  if (variant == nullptr || baseline == nullptr) return std::nullopt;
  return Gain::Of(*variant, *baseline);
}

Explanation ExplainAlone(const RunResult& run, const VariantResult& result) {
  return Explainer(run).Alone(result);
}

Explanation ExplainAgainst(const RunResult& run, const VariantResult& result,
                           const RunResult& baseline_run, const VariantResult& baseline,
                           absl::string_view name) {
  return Comparer(run, result, baseline_run, baseline, name).Compare();
}

Explanation Explain(const RunResult& run, const VariantResult& result) {
  Explanation alone = ExplainAlone(run, result);
  const VariantResult* baseline =
      result.variant == kDenseVariant ? nullptr : FindResult(run, kHeadlineBaseline);
  if (baseline == nullptr || baseline == &result) return alone;
  const Explanation change = ExplainAgainst(run, result, run, *baseline, kHeadlineBaseline);
  return {change.reason, absl::StrCat(change.text, " ", alone.text)};
}

}  // namespace tailors::internal
