// Works out what a measured stay asks of one machine.
//
// A cache misses at each first read. Which other gathers miss the GLB depends on its capacity, so a
// trace cannot hold that for each row. Those misses are shared among the batches by what they read,
// and evenly within a batch.
#include "tailors/dataflow/row_wise/stay_load.h"

#include "tailors/dataflow/gathering/rules.h"
#include "tailors/model/keep_policy.h"
#include "tailors/product/output_shares.h"

namespace tailors::internal::row_wise {
namespace {

// The nonzeros that a row gathers, less those that are sure to miss: a cache's first reads.
Count AtRisk(const GatheringRow& row, bool is_cache) {
  return row.multiplies - (is_cache ? row.first_read : 0);
}

// Each batch's share of the misses among the AtRisk() nonzeros.
std::vector<double> SharesOfMisses(const MeasuredStay& stay, Count occupancy,
                                   const Architecture& machine) {
  const BufferSpec buffer = GatheringBuffers(machine).glb_b;
  // If the keep policy scatters the resident rows over the tile, all parts of the tile are taken to
  // be equally likely to miss.
  const double resident =
      KeepPolicyOf(machine).KeepsTheFront() ? Ratio(LoadedAhead(occupancy, buffer), occupancy) : 0;
  constexpr double kLeast = 1e-6;  // So that the shares add up even if no batch seems to miss.
  std::vector<double> shares;
  double all = 0;
  auto row = stay.rows.begin();
  for (const RowBatch& batch : stay.batches) {
    double misses = kLeast * static_cast<double>(batch.multiplies);
    if (buffer.idiom == Idiom::kCache) {
      for (Count i = 0; i < batch.rows; ++i) misses += static_cast<double>(AtRisk(*row++, true));
    } else {
      for (size_t part = 0; part < RowBatch::kParts; ++part) {
        const double bumped = static_cast<double>(part + 1) - resident * RowBatch::kParts;
        misses += static_cast<double>(batch.by_part[part]) * std::clamp(bumped, 0.0, 1.0);
      }
    }
    shares.push_back(misses);
    all += misses;
  }
  for (double& share : shares) share = Ratio(share, all);
  return shares;
}

// Spreads `gathers` misses, of so many `nonzeros` in all, over `rows`. A row that has many gathers
// nearly always has a miss, and one that has few may have none.
class MissDealer {
 public:
  explicit MissDealer(bool is_cache) : is_cache_(is_cache) {}

  void Deal(std::span<const GatheringRow> rows, double gathers, double nonzeros,
            std::span<Index> missed) {
    Count all = 0;
    Count multiplies = 0;
    for (const GatheringRow& row : rows) {
      all += row.gathers;
      multiplies += AtRisk(row, is_cache_);
    }
    const double rate = std::min(1.0, Ratio(gathers, all));
    const double share = Ratio(nonzeros, multiplies);
    // A row's chance of no miss is (1 − rate) to the power of its gathers.
    std::array<double, 64> hits{1};
    for (size_t i = 1; i < hits.size(); ++i) hits[i] = hits[i - 1] * (1 - rate);
    for (size_t i = 0; i < rows.size(); ++i) {
      const GatheringRow& row = rows[i];
      const double chance =
          1 - (row.gathers < hits.size() ? hits[row.gathers] : std::pow(1 - rate, row.gathers));
      const auto at_risk = static_cast<double>(AtRisk(row, is_cache_));
      owed_ += share * at_risk;
      due_ += chance;
      if (due_ < 1) continue;
      due_ -= 1;
      const auto own = static_cast<Index>(std::min(std::max(owed_, 1.0), at_risk));
      missed[i] += own;
      owed_ -= own;
    }
  }

 private:
  bool is_cache_;
  double due_ = 0.5;
  double owed_ = 0.5;  // The missed nonzeros that no row has been given yet.
};

std::vector<Index> MissesByRow(const MeasuredStay& stay, const StayTraffic& moved,
                               const Architecture& machine) {
  if (moved.on_demand == 0) return {};
  const std::vector<double> shares = SharesOfMisses(stay, moved.occupancy, machine);
  std::vector<Index> missed;
  ResizeOnHugePages(missed, stay.rows.size());
  const bool is_cache = machine.buffer == Idiom::kCache;
  Count left = moved.on_demand;
  for (size_t i = 0; is_cache && i < missed.size(); ++i)
    left -= std::min<Count>(left, missed[i] = stay.rows[i].first_read);
  const double gathers = static_cast<double>(moved.missed_gathers) * Ratio(left, moved.on_demand);
  MissDealer dealer(is_cache);
  for (size_t i = 0, first = 0; i < stay.batches.size(); first += stay.batches[i++].rows) {
    dealer.Deal(std::span(stay.rows).subspan(first, stay.batches[i].rows), gathers * shares[i],
                static_cast<double>(left) * shares[i], std::span(missed).subspan(first));
  }
  return missed;
}

// The GLB words that each batch gathers. A sample has them at the default widths, so that it serves
// any machine. At other widths, or with a bitmap, the stay's exact total is divided among the
// batches. The words that nonzeros fill are divided by the batches' multiplies. The rest, which are
// masks and the unused ends of words, are divided by their gathers.
std::vector<double> WordsByBatch(const MeasuredStay& stay, const StayTraffic& moved,
                                 const OperandStorage& b) {
  const bool as_sampled =
      b.nonzero_bits() == OperandStorage().nonzero_bits() && b.format != RowStorage::kBitmap;
  const double per_multiply = b.nonzero_bytes() / EnergyTable::kGlbWordBytes;
  const double per_gather = Ratio(static_cast<double>(moved.gathered_words) -
                                      per_multiply * static_cast<double>(moved.multiplies),
                                  moved.gathers);
  std::vector<double> words;
  auto row = stay.rows.begin();
  for (const RowBatch& batch : stay.batches) {
    double gathers = 0;
    for (Count i = 0; !as_sampled && i < batch.rows; ++i) gathers += (row++)->gathers;
    words.push_back(as_sampled ? static_cast<double>(batch.glb_words)
                               : per_multiply * static_cast<double>(batch.multiplies) +
                                     per_gather * gathers);
  }
  return words;
}

}  // namespace

StayLoad LoadOf(const MeasuredStay& stay, const StayTraffic& moved, const Architecture& machine) {
  StayLoad load;
  load.rows.reserve(stay.rows.size());
  AskForHugePages(load.rows.data(), stay.rows.size() * sizeof(StreamedRow));
  for (const GatheringRow& row : stay.rows) load.rows.push_back({row.nonzeros, row.multiplies});
  load.missed = MissesByRow(stay, moved, machine);
  load.a_bytes = Ratio(moved.dram_a.bytes, moved.dram_a.nonzeros);
  load.b_bytes = moved.BytesPerMiss();
  const StorageFormats storage = StorageOf(machine);
  const double per_output = storage.z.OfOutputs(1) / machine.dram_bytes_per_cycle;
  const double outputs_per_spill = storage.z.OutputsPerSpill();
  const double per_word = EnergyTable::kGlbWordBytes / machine.glb_bytes_per_cycle;
  const std::vector<double> words = WordsByBatch(stay, moved, storage.b);
  auto batch_words = words.begin();
  auto long_row = stay.long_rows.begin();
  Count end = 0;
  double outputs = 0;
  double spilled = 0;
  for (const RowBatch& batch : stay.batches) {
    outputs += static_cast<double>(batch.new_outputs + batch.spilled);
    spilled += static_cast<double>(batch.spilled);
    // The spills of a batch that gathers nothing are carried on to the next.
    load.last_outputs += per_output * (static_cast<double>(batch.new_outputs) +
                                       outputs_per_spill * static_cast<double>(batch.spilled));
    load.last_output_noise += per_output * static_cast<double>(batch.output_noise);
    const double own_words = *batch_words++;
    if (batch.rows == 0) continue;
    end += batch.rows;
    Count merged = 0;
    for (; long_row != stay.long_rows.end() && long_row->place < end; ++long_row) {
      Index& steps = load.rows[long_row->place].steps;
      const auto more = static_cast<Index>(std::min<Count>(long_row->partial_outputs, ~steps));
      steps += more;
      merged += more;
    }
    load.merged += merged;
    const Count steps = batch.multiplies + merged;
    const double all_words = own_words + storage.z.OfPartials(merged) / EnergyTable::kGlbWordBytes;
    load.batches.push_back({end, per_word * Ratio(all_words, steps),
                            Ratio(std::exchange(load.last_outputs, 0), steps),
                            Ratio(std::exchange(load.last_output_noise, 0), steps)});
  }
  load.output_room_cycles = static_cast<double>(machine.OutputCapacity()) * per_output *
                            (1 + (outputs_per_spill - 1) * Ratio(spilled, outputs));
  load.last_nonzeros = moved.dram_a.nonzeros;
  for (const GatheringRow& row : stay.rows)
    load.last_nonzeros -= std::min<Count>(load.last_nonzeros, row.nonzeros);
  return load;
}

}  // namespace tailors::internal::row_wise
