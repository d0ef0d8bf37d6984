#include "tailors/report/dashboard/page_maps.h"

#include <filesystem>

#include "absl/strings/str_join.h"
#include "tailors/base/json_object.h"
#include "tailors/config/setting_table.h"
#include "tailors/dataflow/loaded.h"
#include "tailors/io/checkpoint/bundle.h"
#include "tailors/report/documents/tile_listing.h"
#include "tailors/report/documents/tile_map.h"
#include "tailors/report/explain/explanation.h"
#include "tailors/tiling/grown.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

// About ten seconds of work, and a page that still opens at once.
constexpr double kMostNonzerosSeen = 2e9;
constexpr size_t kMostPictureBytes = 3'000'000;
constexpr double kCostOfReading = 8;  // In passes over the nonzeros.
constexpr size_t kMostMappedWorkloads = 200;

constexpr const char* kTooManyMaps =
    "This page has too many runs to map them all; a report on fewer has this one's map.";

// Equal for the runs of one workload that have the same order.
std::string OrderKey(const WorkloadFacts& workload, const Settings& settings) {
  if (!workload.reorder) return "";
  return absl::StrCat(DumpJson(ToJson(*workload.reorder)),
                      settings.reorder == Reorder::kRandom ? settings.tiler.seed : 0, " ");
}

// Null for a result that has maps.
const char* WhyUnmapped(const RunResult& run, const VariantResult& result) {
  if (result.position_space) return "its tiles are runs of nonzeros, and not areas of the matrix";
  if (result.variant == kDenseVariant && run.results.size() > 1) {
    return "its tiles are sized as if the matrix were dense, so there are usually too many to draw "
           "quickly; a report on it alone has its map";
  }
  if (result.grown &&
      StorageOf(run.traced_under ? run.traced_under->architecture : run.MachineOf(result))
          .has_masks())
    return "tiles that grew beside masks cannot be grown again from the result alone";
  return nullptr;
}

}  // namespace

void PageMaps::Want(size_t place, const RunResult& run, const std::string& source,
                    const Workload* held) {
  const Origin& a = run.workload.a;
  const Settings& ordered_under = run.traced_under ? *run.traced_under : run.settings;
  const std::string key = absl::StrCat(
      OrderKey(run.workload, ordered_under), a.hash, " ", a.member, " ",
      run.workload.b ? run.workload.b->hash : "", " ",
      absl::StrJoin(KeyOf(run.settings, kReading), " ",
                    [](std::string* out, const SettingValue& value) { *out += TextOf(value); }));
  const auto [found, fresh] = places_.try_emplace(key, workloads_.size());
  if (fresh) workloads_.push_back({run.workload, run.settings, source, {}, {}, ordered_under});
  if (held != nullptr) workloads_[found->second].held = *held;
  WantedRun wanted{place, {}};
  for (const VariantResult& result : run.results) {
    if (const char* reason = WhyUnmapped(run, result)) {
      wanted.unmapped[result.variant] = reason;
      continue;
    }
    const Architecture machine = run.MachineOf(result);
    wanted.variants.push_back(
        {result.variant, result.grown ? Layout(GrowthOn(machine)) : result.tiles,
         CapacitiesFor(machine, result.tiles), DataflowOf(machine).stationary()});
    // A replay's tiles grew in the buffers that they were traced under.
    if (result.grown && run.traced_under) {
      wanted.variants.back().layout = GrowthOn(
          run.traced_under->With(result.chosen_settings.value_or(std::vector<std::string>()))
              .value_or(*run.traced_under)
              .architecture);
    }
  }
  workloads_[found->second].runs.push_back(std::move(wanted));
}

// A relative path is tried from here, and then from the folders around the results.
std::optional<std::string> PageMaps::Find(const Origin& origin, const std::string& source) {
  std::error_code ignored;
  const std::filesystem::path results =
      std::filesystem::absolute(source + "/", ignored).lexically_normal().parent_path();
  for (const std::filesystem::path& base :
       {std::filesystem::path(), results.parent_path(), results.parent_path().parent_path()}) {
    std::string path = base / origin.path;
    if (origin.hash.empty() || origin.path.empty() || std::filesystem::is_other(path, ignored))
      continue;
    if (HashOfMatrixAt(path, hashes_).value_or("") == origin.hash) return path;
  }
  return std::nullopt;
}

absl::StatusOr<Workload> PageMaps::Reopen(const WantedWorkload& wanted) {
  if (wanted.held) return *wanted.held;
  const WorkloadFacts& facts = wanted.facts;
  Settings settings = wanted.read_under;
  settings.reader.hash = false;
  // A sweep picks each layer of a checkpoint without that setting.
  if (settings.reader.member.empty()) settings.reader.member = facts.a.member;
  const std::optional<std::string> a = Find(facts.a, wanted.source);
  const std::optional<std::string> b =
      facts.b && !IsRandom(settings.b) ? Find(*facts.b, wanted.source) : settings.b;
  if (!a || !b) {
    const std::string& path = a ? facts.b->path : facts.a.path;
    return Failure(
        "The map is drawn from the matrix's file, and ",
        path.empty() || path == "-"
            ? "this run had none."
            : absl::StrCat(Quoted(path),
                           " is not at hand or has changed. Make the report where the sweep ran."));
  }
  settings.b = *b;
  std::vector<std::string> told_before;
  TAILORS_ASSIGN_OR_RETURN(const NamedWorkload named, ReadOperands(*a, settings, told_before));
  const Origin& now = named.identity.a;
  if (now.rows != facts.a.rows || now.cols != facts.a.cols || now.nonzeros != facts.a.nonzeros) {
    return Failure(
        "This release reads the matrix's file otherwise than the one that made the result; run it "
        "again.");
  }
  return named.workload;
}

absl::StatusOr<Workload> PageMaps::ReopenInOrder(const WantedWorkload& wanted) {
  TAILORS_ASSIGN_OR_RETURN(Workload workload, Reopen(wanted));
  if (!wanted.facts.reorder) return workload;
  const RowOrder order = FindOrder(workload, wanted.ordered_under.OrderFor(workload));
  nonzeros_seen_ += static_cast<double>(order.facts.tax_nonzeros);
  return Reordered(workload, order);
}

// The place of one map among the pictures; or null, for a dense operand.
Json PageMaps::MapOf(const Pattern& operand, Shape outer, Shape inner, Count capacity) {
  if (operand.dense()) return nullptr;
  const auto [drawn, fresh] = drawn_.try_emplace(
      {reinterpret_cast<uintptr_t>(&operand), outer.rows, outer.k, inner.rows, inner.k, capacity});
  if (!fresh) return drawn->second;
  nonzeros_seen_ += static_cast<double>(operand.nonzeros() + operand.rows());
  const Nest nest = NestOf(operand, outer, inner);
  const TileMap map(ExtractTiles(operand, nest, Detail::kOccupancy), nest.rows, nest.k, capacity);
  return drawn->second = PictureOf(map);
}

Json PageMaps::PictureOf(const TileMap& map) {
  Json picture =
      Object("rows", map.row_edges, "k", map.k_edges, "merged", map.merged, "cells", map.cells);
  if (!map.outlines.empty()) picture["outlines"] = map.outlines;
  return pictures_.PlaceOf(picture);
}

// A buffer that an operand only streams through has no map.
Json PageMaps::GridMaps(const Workload& workload, const WantedVariant& variant) {
  const Pattern& a = workload.a();
  const Pattern& b = workload.b();
  const auto& [glb, pe] = std::get<Tiling>(variant.layout);
  const Capacities& capacities = variant.capacities;
  const auto in_glb = [&](Side side, const Pattern& operand, Shape tile, Count capacity) {
    return variant.stationary.StreamsThroughGlb(side)
               ? Json()
               : MapOf(operand, WholeOf(operand), tile, capacity);
  };
  const auto in_pes = [&](Side side, const Pattern& operand, Shape outer, Shape tile,
                          Count capacity) {
    return variant.stationary.StreamsThroughPes(side) ? Json()
                                                      : MapOf(operand, outer, tile, capacity);
  };
  return Object("variant", variant.name, "glb.a", in_glb(Side::kA, a, glb.a(), capacities.glb_a),
                "glb.b", in_glb(Side::kB, b, glb.b(), capacities.glb_b), "pe.a",
                in_pes(Side::kA, a, glb.a(), pe.a(), capacities.pe_a), "pe.b",
                in_pes(Side::kB, b, glb.b(), pe.b(), capacities.pe_b));
}

Json PageMaps::GrownMaps(const Workload& workload, const WantedVariant& variant) {
  Json maps = Object("variant", variant.name);
  absl::StatusOr<GrownOperands> grown = GrowTiles(workload, std::get<Growth>(variant.layout));
  const auto add = [&](const char* name, CutOperand cut, const Pattern& operand, Count glb,
                       Count pe) {
    const absl::StatusOr<SharedOperand> traced = TraceOperand(std::move(cut));
    if (!traced.ok() || operand.dense()) return;
    const OperandTrace& trace = **traced;
    nonzeros_seen_ += static_cast<double>(trace.pe.occupancies.nonzeros());
    for (const bool in_glb : {true, false}) {
      const TileListing listing{in_glb,
                                in_glb ? "glb" : "pe",
                                name,
                                trace,
                                (in_glb ? trace.glb : trace.pe).tiles,
                                in_glb ? glb : pe};
      maps[absl::StrCat(listing.level, ".", name)] = PictureOf(listing.Map(WholeOf(operand)));
    }
  };
  if (!grown.ok()) return maps;
  add("a", std::move(grown->a), workload.a(), variant.capacities.glb_a, variant.capacities.pe_a);
  add("b", std::move(grown->b), workload.b(), variant.capacities.glb_b, variant.capacities.pe_b);
  return maps;
}

Json PageMaps::MapsOf(const Workload& workload, const WantedRun& run) {
  // A picture of where the operand's nonzeros are. It is drawn as a map with one tile in each cell,
  // and a cell is darkest at 8 times the mean occupancy.
  const auto outline = [&](const Pattern& operand) {
    const auto side = [](Index size) {
      return static_cast<Index>(CeilDiv(size, TileMap::kMostCells));
    };
    const Shape whole = WholeOf(operand);
    return MapOf(operand, whole, {side(whole.rows), side(whole.k)},
                 8 * operand.nonzeros() / TileMap::kMostCells / TileMap::kMostCells + 1);
  };
  Json variants = Json::array();
  for (const WantedVariant& variant : run.variants) {
    variants.push_back(std::holds_alternative<Growth>(variant.layout)
                           ? GrownMaps(workload, variant)
                           : GridMaps(workload, variant));
  }
  return Object("a", outline(workload.a()), "b", outline(workload.b()), "variants",
                std::move(variants), "unmapped", Json(run.unmapped));
}

Json PageMaps::Draw(PackedList& runs) {
  const size_t mapped = std::min(workloads_.size(), kMostMappedWorkloads);
  for (size_t i = 0; i < workloads_.size(); ++i) {
    // Each workload gets an equal share of the work and bytes that are left, so that the last
    // matrices get maps too.
    const auto shares = static_cast<double>(i < mapped ? mapped - i : 1);
    const double most_seen = nonzeros_seen_ + (kMostNonzerosSeen - nonzeros_seen_) / shares;
    const double most_bytes = static_cast<double>(pictures_.bytes()) +
                              (kMostPictureBytes - static_cast<double>(pictures_.bytes())) / shares;
    const WantedWorkload& wanted = workloads_[i];
    const bool in_reach = i < mapped && nonzeros_seen_ < kMostNonzerosSeen;
    const absl::StatusOr<Workload> workload =
        in_reach ? ReopenInOrder(wanted) : Failure(kTooManyMaps);
    if (workload.ok())
      nonzeros_seen_ += kCostOfReading * static_cast<double>(wanted.facts.a.nonzeros);
    drawn_.clear();
    for (const WantedRun& run : wanted.runs) {
      const bool has_room = drawn_.empty() || (nonzeros_seen_ < most_seen &&
                                               static_cast<double>(pictures_.bytes()) < most_bytes);
      runs.Edit(run.place, [&](Json& entry) {
        if (workload.ok() && has_room) {
          entry["maps"] = MapsOf(*workload, run);
        } else {
          entry["no_maps"] = pictures_.PlaceOf(
              workload.ok() ? kTooManyMaps : std::string(workload.status().message()));
        }
      });
    }
  }
  return pictures_.Take();
}

}  // namespace tailors::internal
