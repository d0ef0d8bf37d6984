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

class Explainer {
 public:
  explicit Explainer(const RunResult& run) : run_(run), machine_(run.settings.architecture) {}

  Explanation Alone(const VariantResult& result) const {
    Explanation explanation = Limit(result);
    absl::StrAppend(&explanation.text, Bumped(result));
    return explanation;
  }

  Explanation Of(const VariantResult& result) const {
    const VariantResult* baseline =
        result.variant == kDenseVariant ? nullptr : FindResult(run_, kHeadlineBaseline);
    Explanation explanation = Alone(result);
    if (baseline != nullptr && baseline != &result) {
      const Explanation change = Against(result, *baseline);
      if (!change.reason.empty()) explanation.reason = change.reason;
      explanation.text =
          absl::StrCat(change.text, EnergyAgainst(result, *baseline), " ", explanation.text);
    }
    return explanation;
  }

 private:
  bool cached() const { return machine_.buffer == Idiom::kCache; }

  static Resource BottleneckOf(const VariantResult& result) {
    return result.bottleneck == "dram"  ? Resource::kDram
           : result.bottleneck == "glb" ? Resource::kGlb
                                        : Resource::kCompute;
  }

  static bool FitsWhole(const VariantResult& result) {
    const auto whole = [](const BufferResult& buffer) {
      return buffer.tiles <= 1 && buffer.stats.overbooked_tiles == 0;
    };
    return whole(result.buffers.glb.a) && whole(result.buffers.glb.b);
  }

  // What sets its time, and how much is left to gain.
  Explanation Limit(const VariantResult& result) const {
    if (run_.workload.multiplies == 0)
      return {"there is nothing to multiply", "There is nothing to multiply."};
    const std::string fits = FitsWhole(result) ? "The operands fit whole in the GLB. " : "";
    const std::string room = Times(result.lower_bound.cycles_ratio);
    const std::vector<Cost> costs = CostsOf(run_, result, BottleneckOf(result));
    const Cost& largest = *std::ranges::max_element(costs, {}, &Cost::cycles);
    const double outputs = machine_.accounting == Accounting::kFull
                               ? Ratio(result.bytes.dram.z, machine_.dram_bytes_per_cycle)
                               : 0;
    const auto share = [&](double cycles) {
      return WholePercent(std::min(1.0, Ratio(cycles, result.cycles)));
    };
    const auto limit = [&](const std::string& reason, const std::string& sentence) {
      return Explanation{
          fits.empty() ? reason : "fits whole, and " + reason,
          absl::StrCat(fits, sentence, ", and no tiling can gain more than ", room, ".")};
    };
    if (2 * outputs >= static_cast<double>(result.cycles)) {
      return limit("bound by outputs", absl::StrCat("It is bound by outputs: writing them takes ",
                                                    share(outputs), " of its time"));
    }
    if (BottleneckOf(result) == Resource::kDram && result.lower_bound.cycles_ratio < 1.1) {
      return limit("bound by unavoidable traffic",
                   "It is bound by DRAM traffic that every tiling has");
    }
    if (outputs > largest.cycles)
      return limit("bound by outputs", absl::StrCat("Its largest cost is writing the outputs, at ",
                                                    share(outputs), " of its time"));
    Explanation explanation =
        limit(absl::StrCat("bound by ", largest.reason),
              absl::StrCat("Its largest cost is ", largest.reason, " (", largest.figure, "), at ",
                           share(largest.cycles), " of its time"));
    const double tiles_at_once = Ratio(result.buffers.pe.a.tiles, result.buffers.glb.a.tiles);
    if (BottleneckOf(result) == Resource::kCompute && &largest == &costs.back() &&
        tiles_at_once > 0 && 4 * tiles_at_once < static_cast<double>(machine_.pes)) {
      absl::StrAppend(&explanation.text, " A GLB tile has on average ", RoughCount(tiles_at_once),
                      " PE tiles of A to give the ", machine_.pes, " PEs.");
    }
    return explanation;
  }

  // The start of a sentence on their numbers of tiles at one level.
  static std::string TilesAgainst(const VariantResult& result, const VariantResult& baseline,
                                  bool in_pes) {
    const auto count = [](const PerOperand<BufferResult>& level) {
      return std::max(level.a.tiles, level.b.tiles);
    };
    if (result.chosen_settings)
      return absl::StrCat("With ", absl::StrJoin(*result.chosen_settings, " and "), ", it");
    const Count ours = count(in_pes ? result.buffers.pe : result.buffers.glb);
    const Count theirs = count(in_pes ? baseline.buffers.pe : baseline.buffers.glb);
    if (ours == theirs) return "It";
    return absl::StrCat("With ", Grouped(ours), in_pes ? " PE" : " GLB",
                        ours == 1 ? " tile" : " tiles", " in place of ", Grouped(theirs), ", it");
  }

  // The cost that differs most, among the resources that hold the slower of the two back.
  Explanation Against(const VariantResult& result, const VariantResult& baseline) const {
    const double speedup = Gain::Of(result, baseline).speedup;
    if (std::abs(speedup - 1) < kNoticeable) {
      return {"", result.tiles == baseline.tiles && !result.position_space && !result.grown
                      ? "It has the same tiles as prescient."
                      : "It takes about as long as prescient."};
    }
    const bool faster = speedup > 1;
    const VariantResult& slow = faster ? baseline : result;
    const VariantResult& fast = faster ? result : baseline;
    const auto gap = static_cast<double>(slow.cycles - fast.cycles);
    const auto because = [&](const std::string& reason, bool in_pes, const std::string& figures) {
      return Explanation{
          reason, absl::StrCat(TilesAgainst(result, baseline, in_pes), " is ", Times(speedup),
                               " as fast as prescient, from ", reason, figures, ".")};
    };
    Explanation best = because(
        absl::StrCat(faster ? "more" : "less", " overlap of transfers and compute"), true, "");
    double best_cycles = gap / 5;
    for (const Resource resource : {Resource::kDram, Resource::kGlb, Resource::kCompute}) {
      if (machine_.accounting != Accounting::kFull && resource != Resource::kDram) continue;
      const BusyCycles more = BusyCyclesOf(slow)[static_cast<size_t>(resource)];
      const BusyCycles less = BusyCyclesOf(fast)[static_cast<size_t>(resource)];
      // Time on a resource that is half idle is mostly hidden behind the others.
      const double weight = resource == BottleneckOf(slow) ? 1 : Ratio(more.total(), slow.cycles);
      const std::vector<Cost> ours = CostsOf(run_, result, resource);
      const std::vector<Cost> theirs = CostsOf(run_, baseline, resource);
      for (size_t i = 0; i < ours.size(); ++i) {
        // Fewer passes are no reason if refetching takes back what they save.
        const double net = more.total() - less.total() -
                           (ours[i].is_wait ? 0 : std::max(0.0, more.waits - less.waits));
        const double difference = (faster ? 1 : -1) * (theirs[i].cycles - ours[i].cycles);
        // Among costs that the net saving limits alike, the largest wins.
        const double saved = weight * std::min(difference, net + difference * 1e-3);
        if (saved <= best_cycles) continue;
        best_cycles = saved;
        best = because(absl::StrCat(faster ? ours[i].less : "more", " ", ours[i].reason),
                       resource != Resource::kDram,
                       absl::StrCat(": ", ours[i].figure, " against ", theirs[i].figure));
      }
    }
    return best;
  }

  static std::string EnergyAgainst(const VariantResult& result, const VariantResult& baseline) {
    constexpr std::array kPlaces = {
        "DRAM", "the GLB", "the PEs' buffers", "the multipliers", "the adders", "intersection"};
    const double saving = Gain::Of(result, baseline).energy_ratio;
    if (std::abs(saving - 1) < kNoticeable) return "";
    std::array<double, kPlaces.size()> change{};
    for (size_t i = 0; i < change.size(); ++i) {
      change[i] = (saving > 1 ? 1 : -1) *
                  (baseline.energy_pj_by.picojoules[i] - result.energy_pj_by.picojoules[i]);
    }
    return absl::StrCat(
        " It takes ", Times(std::max(saving, Ratio(1, saving))), saving > 1 ? " less" : " more",
        " energy, mostly in ",
        kPlaces[static_cast<size_t>(std::ranges::max_element(change) - change.begin())], ".");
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
                          : absl::StrCat(" Fetching ", cached() ? "evicted rows" : "bumped data",
                                         " again is ", absl::StrJoin(shares, " and "), ".");
  }

  const RunResult& run_;
  const Architecture& machine_;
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

Explanation Explain(const RunResult& run, const VariantResult& result) {
  return Explainer(run).Of(result);
}

}  // namespace tailors::internal
