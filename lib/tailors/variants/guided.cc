// The variant `guided`. It enters candidates in a Contest (guided_contest.h), which keeps the one
// that the model scores best.
//
// The first is the result of a search on the given machine: SearchGrids() if both operands have
// tiles, and a smaller search over B's two extents if A streams. The tiles of the other variants
// follow. On request, the search is repeated for each other dataflow, and the best tiles are then
// tried under other splits of the GLB. If the objective is cycles, the remaining candidates are
// skipped once the best is within kRivalMargin of the lower bound.

#include "tailors/variants/guided.h"

#include "tailors/config/conflicts.h"
#include "tailors/variants/beside_masks.h"
#include "tailors/variants/best_y.h"
#include "tailors/variants/guided_contest.h"
#include "tailors/variants/guided_moves.h"
#include "tailors/variants/guided_search.h"
#include "tailors/variants/tuned.h"
#include "tailors/variants/uniform_occupancy.h"

namespace tailors::internal {
namespace {

using Machine = Contest::Machine;

// Splits of the GLB, as A:B:Z. B stays in the GLB, so tiles are searched for anew only under a
// split that gives B most of it: the first if A has tiles, and the second if A streams and so needs
// little room. kOtherSplits are only tried on the best tiles that have been found.
constexpr const char* kSplitWithTilesOfA = "glb.split=10:75:15";
constexpr const char* kSplitWhereAStreams = "glb.split=4:88:8";
constexpr double kEffortOnAnotherSplit = 0.5;
constexpr std::array kOtherSplits = {"glb.split=45:45:10", "glb.split=25:60:15", "glb.split=5:90:5",
                                     "glb.split=5:50:45",  "glb.split=1:30:69",  "glb.split=1:97:2",
                                     "glb.split=70:20:10", "glb.split=33:33:34"};

// Whether only B has tiles, which leaves two extents to choose and not six.
bool StreamsA(const Architecture& machine) {
  return DataflowOf(machine).stationary().StreamsThroughGlb(Side::kA);
}

class Guide {
 public:
  Guide(SharedWork& work, const Settings& settings)
      : work_(work),
        settings_(settings),
        whole_{work.workload().m(), work.workload().k(), work.workload().n()},
        contest_(work, settings) {}

  absl::StatusOr<VariantChoice> Run() && {
    const Machine given{settings_, {}};
    Search(given, 1);
    EnterRivals(given);
    if (settings_.guided_dataflow) {
      for (const std::string& name : DataflowNames()) {
        if (name != DataflowOf(settings_.architecture).name()) SearchOn({"dataflow=" + name});
      }
    }
    if (settings_.guided_split && contest_.has_best()) TrySplits();
    return contest_.Result();
  }

 private:
  // Tries other splits of the GLB, for the dataflow that leads so far.
  void TrySplits() {
    if (contest_.best().chosen_settings.empty()) SearchOn({});
    const VariantChoice best = contest_.best();
    // Tiles that grow must grow anew for each split, which is slow.
    const bool grown = std::holds_alternative<Growth>(best.layout);
    for (const char* split : std::span(kOtherSplits).first(grown ? 3 : kOtherSplits.size())) {
      std::vector<std::string> chosen = best.chosen_settings;
      std::erase_if(chosen, [](const std::string& text) { return text.starts_with("glb.split"); });
      chosen.emplace_back(split);
      const std::optional<Machine> machine = MachineWith(std::move(chosen));
      if (machine && grown) EnterBesideMasks(GrowthOn, *machine);
      if (machine && !grown) contest_.Enter(best.layout, *machine, kRivalMargin);
    }
  }

  void EnterBesideMasks(absl::FunctionRef<Layout(const Architecture&)> layout_on,
                        const Machine& machine) {
    if (contest_.Settled()) return;
    const absl::StatusOr<Layout> layout =
        LayoutBesideMasks(work_, machine.settings.architecture, layout_on);
    if (!layout.ok()) return contest_.AddFault(layout.status());
    contest_.Enter(*layout, machine, kRivalMargin);
  }

  // The machine with these settings; or nothing, if it would make no sense or leave a part of the
  // GLB no room.
  std::optional<Machine> MachineWith(std::vector<std::string> chosen) const {
    absl::StatusOr<Settings> settings = settings_.With(chosen);
    if (!settings.ok() || !CheckForConflicts(settings->architecture).ok()) return std::nullopt;
    return Machine{*std::move(settings), std::move(chosen)};
  }

  // Searches on the machine with the `chosen` settings. If `guided` may choose the GLB's split, the
  // machine also gets the split that suits its dataflow.
  void SearchOn(std::vector<std::string> chosen) {
    std::optional<Machine> machine = MachineWith(chosen);
    if (!machine) return;
    if (settings_.guided_split) {
      chosen.emplace_back(StreamsA(machine->settings.architecture) ? kSplitWhereAStreams
                                                                   : kSplitWithTilesOfA);
      if (std::optional<Machine> split = MachineWith(chosen)) machine = std::move(split);
    }
    if (!machine->chosen.empty()) Search(*machine, kEffortOnAnotherSplit);
  }

  void Search(const Machine& machine, double effort) {
    if (contest_.Settled()) return;
    if (!TraitsOf(machine.settings.architecture.dataflow).cuts_tiles) {
      contest_.Enter(Tiling{whole_, whole_}.ClippedTo(whole_), machine, kRivalMargin);
      return;
    }
    if (StreamsA(machine.settings.architecture)) return SearchTilesOfB(machine);
    Take(SearchGrids(work_, machine.settings, effort), machine);
  }

  // Enters what a search found in the contest.
  void Take(const absl::StatusOr<VariantChoice>& found, const Machine& machine) {
    if (!found.ok()) return contest_.AddFault(found.status());
    contest_.AddTax(found->tax);
    contest_.Enter(found->layout, machine, machine.chosen.empty() ? 1 : kRivalMargin, true);
  }

  // The search for a dataflow in which A streams, so that only K1 and N1 matter. It starts from the
  // best of three tilings: full-width tiles that fit, B as one tile, and slabs that span N. It then
  // scales the extents for as long as that helps. It has a Contest of its own, so that it keeps
  // going even while another machine's tiles are ahead.
  void SearchTilesOfB(const Machine& machine) {
    const std::optional<Tiling> full_width =
        TilingOf("prescient", machine, {.shape = ShapeRule::kKFirst});
    if (!full_width) return;
    Contest own(work_, machine.settings);
    const double tiles =
        Ratio(work_.workload().b().nonzeros(), machine.settings.architecture.capacities.glb_b);
    const Tiling whole = Tiling{whole_, whole_}.ClippedTo(whole_);
    for (const Tiling& start :
         {*full_width, whole, Moved(whole, {.glb = {.k = -1}}, std::max(1.0, 1.2 * tiles), whole_)})
      own.Enter(start, machine);
    for (const double factor : {1.5, 1.15}) {
      for (const Directions way :
           {Directions{.n = 1}, {.n = -1}, {.k = -1}, {.k = 1}, {.k = -1, .n = 1}}) {
        while (own.has_best() &&
               own.Enter(Moved(std::get<Tiling>(own.best().layout), {way}, factor, whole_), machine,
                         kRivalMargin)) {
        }
      }
    }
    Take(own.Result(), machine);
  }

  std::optional<Tiling> TilingOf(const char* tiler, const Machine& machine,
                                 const TilerOptions& options) {
    if (contest_.Settled()) return std::nullopt;
    const auto choice = work_.Choose(tiler, machine.settings.architecture, options);
    if (!choice.ok()) return std::nullopt;
    contest_.AddTax(choice->tax);
    return choice->tiling;
  }

  void EnterTuned(const Machine& machine) {
    if (contest_.Settled()) return;
    const auto tuned = CandidatesOfTuned(work_, machine.settings.architecture);
    if (!tuned.ok()) return;
    contest_.AddTax(tuned->tax);
    for (const Tiling& tiling : {tuned->prescient, tuned->full_width, tuned->square, tuned->flat})
      contest_.Enter(tiling, machine, kRivalMargin);
  }

  // Enters the tiles that the other variants would choose, since the search may have missed them.
  void EnterRivals(const Machine& machine) {
    const auto enter = [&](const char* tiler, const TilerOptions& options) {
      if (const std::optional<Tiling> tiling = TilingOf(tiler, machine, options))
        contest_.Enter(*tiling, machine, kRivalMargin);
    };
    const Architecture& architecture = machine.settings.architecture;
    TilerOptions options = settings_.tiler;
    if (StreamsA(architecture)) {
      for (const char* tiler : {"prescient", "swiftiles", "dense"}) enter(tiler, options);
    } else {
      contest_.Enter(Tiling{whole_, whole_}, machine, kRivalMargin);
      EnterTuned(machine);
    }
    if (settings_.guided_tiles == GuidedTiles::kAny) {
      const auto enter_if_admitted = [&](auto layout_on) {
        if (DataflowOf(architecture).Admit(layout_on(architecture), whole_, false).ok())
          EnterBesideMasks(layout_on, machine);
      };
      enter_if_admitted(RunsOn);
      // Under drt.charges=published, DRT's tiles run on another machine, so their score is not
      // comparable.
      if (architecture.drt_charges == DrtCharges::kMachine) enter_if_admitted(GrowthOn);
    }
    enter("refined", options);
    for (const double y : kYLadder) {
      options.y = y;
      enter("swiftiles", options);
    }
  }

  SharedWork& work_;
  const Settings& settings_;
  Extents whole_;
  Contest contest_;
};

}  // namespace

absl::StatusOr<VariantChoice> GuidedVariant::Choose(SharedWork& work,
                                                    const Settings& settings) const {
  return Guide(work, settings).Run();
}

}  // namespace tailors::internal
