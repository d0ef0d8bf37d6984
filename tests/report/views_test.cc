#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"
#include "tailors/engine/replay.h"
#include "tailors/engine/run.h"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/explain/notes.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// A replay for other buffers, with estimates, runs of nonzeros and a chosen y.
RunResult MuchQualifiedRun() {
  WorkloadFacts identity;
  identity.a.synthetic = true;
  Tracer tracer(Workload(Synthetic("rmat", 20'000, 50'000)), identity);
  Settings settings = SettingsWith(
      {"glb.capacity=9000", "pe.capacity=300", "output_counts=sampled", "dram.bytes_per_cycle=200",
       "variants=naive,overbooked,best-y,uniform-occupancy,fixed",
       "tiles=20000,20000,20000:20000,20000,9", "levels=independent", "schedule_budget=1"});
  const Trace trace = TraceVariants(tracer, settings, Coverage::kAnyBuffers).value();
  settings.architecture.capacities.glb_b = 5000;
  settings.architecture.pes = 6;
  return ReplayTrace(trace, settings).value();
}

std::string OnOneLine(std::string text) {
  text = absl::StrReplaceAll(text, {{"\n", " "}});
  absl::RemoveExtraAsciiWhitespace(&text);
  return text;
}

TEST(Views, EachHasEveryNote) {
  const RunResult run = MuchQualifiedRun();
  const std::string table = OnOneLine(TableOf(run));
  const std::vector<std::string> rows = absl::StrSplit(CsvRowsOf(run), '\n', absl::SkipEmpty());
  const std::vector<Note> notes = NotesOf(run);
  const Json document = DocumentOf(run);
  std::set<std::string> codes;
  ASSERT_EQ(rows.size(), run.results.size());
  ASSERT_EQ(document["notes"].size(), notes.size());
  for (const Note& note : notes) {
    codes.insert(note.code);
    EXPECT_THAT(table, HasSubstr(note.Sentence()));
    for (size_t i = 0; i < rows.size(); ++i) {
      const bool bears = note.variant.empty() || note.variant == run.results[i].variant;
      EXPECT_TRUE(!bears || rows[i].find(note.code) != std::string::npos) << note.code;
    }
  }
  EXPECT_THAT(codes, testing::IsSupersetOf({"synthetic", "sampled-outputs", "sampled-spills",
                                            "cut-for-other-hardware", "sampled-gangs",
                                            "gangs-for-other-pes", "chosen-y", "position-space",
                                            "skip-ahead-floor", "extrapolated-sram"}));
}

TEST(Views, AStoredDocumentGivesTheSameOnes) {
  const RunResult run = MuchQualifiedRun();
  const RunResult read = ReadRunDocument(Json::parse(DumpJson(DocumentOf(run)))).value();
  EXPECT_EQ(DumpJson(DocumentOf(read)), DumpJson(DocumentOf(run)));
  EXPECT_EQ(TableOf(read), TableOf(run));
  EXPECT_EQ(CsvRowsOf(read), CsvRowsOf(run));
}

TEST(Views, OnlyTilesThatAChangeCouldMoveAreSaidToBeCutForOtherHardware) {
  Tracer tracer(Workload(Synthetic("rmat", 300, 900)), {});
  Settings settings = SettingsWith({"variants=prescient,best-y,fixed", "tiles=90,300,90:1,300,9"});
  const Trace trace = TraceVariants(tracer, settings).value();
  const auto cut_for_other = [&](const char* assignment) {
    Settings changed = settings;
    EXPECT_TRUE(changed.Set(assignment).ok());
    std::vector<std::string> variants;
    for (const Note& note : NotesOf(ReplayTrace(trace, changed).value())) {
      if (note.code == "cut-for-other-hardware") variants.push_back(note.variant);
    }
    return variants;
  };
  EXPECT_THAT(cut_for_other("pe.capacity.b=9"), testing::ElementsAre("prescient", "best-y"));
  EXPECT_THAT(cut_for_other("dram.bytes_per_cycle=9"), testing::ElementsAre("best-y"));
  EXPECT_THAT(cut_for_other("pe.count=128"), testing::IsEmpty());
}

}  // namespace
}  // namespace tailors::internal::test
