# The headers of release 0.1.0 (commit 2c8b72c). cmake/Headers.cmake makes a forwarding header of
# each, which declares in namespace tailors just what the released one did.
#
#   INCLUDED  what it included, since programs may lean on that
#   FROM      the headers that have its declarations today, if that is not one of the same path
#   NAMES     those declarations, relative to tailors::internal
#   LOOKUP    those of NAMES that a call without a namespace would not find by its arguments' types
#
# When a name moves, change its FROM. When its signature changes, wrap it in this folder.

released(base/buffer.h
  INCLUDED <cstddef> <new> <utility> <vector>
  NAMES AllocateBulk FreeBulk BulkAllocator Buffer)
released(base/embedded.h
  INCLUDED <map> <string> <absl/strings/string_view.h>
  NAMES EmbeddedFiles)
released(base/files.h
  INCLUDED <span> <string> <absl/functional/function_ref.h> base/numbers.h base/status.h
  NAMES SystemError File AtomicFile WriteFile ReadFile HashFile MakeFolder ForEachLine)
released(base/hash.h
  INCLUDED <memory> <string> <absl/strings/string_view.h>
  NAMES Hasher HashOf)
released(base/json.h
  INCLUDED <cstdint> <string> <nlohmann/json_fwd.hpp> base/status.h
  NAMES Json ParseJson ReadJsonFile DumpJson WholeFromJson JsonToText)
released(base/json_object.h
  INCLUDED <utility> <nlohmann/json.hpp> base/json.h
  NAMES Extend Object)
released(base/memo.h
  INCLUDED <map> <memory> <mutex> base/parallel.h
  NAMES Memo)
released(base/memory.h
  INCLUDED <string> base/numbers.h base/status.h
  NAMES MemoryLimitBytes ParseBytes FormatBytes)
released(base/numbers.h
  INCLUDED <cmath> <cstdint>
  NAMES Index Count Wide kMaxIndex CeilDiv FloorSqrt Ratio Divider)
released(base/parallel.h
  INCLUDED <cstddef> <memory> <optional> <vector> <absl/functional/function_ref.h>
           <absl/status/status.h>
  NAMES ThreadCount ThreadIndex RunOnThreads ParallelFor TryParallelFor ParallelRanges RunPipeline
        PipelineSlots Once Lazy PerThread)
released(base/random.h
  INCLUDED <cstdint> base/numbers.h
  NAMES Random)
released(base/shared_library.h
  INCLUDED <dlfcn.h> base/status.h
  NAMES SharedLibrary)
released(base/shuffle.h
  INCLUDED <absl/container/flat_hash_map.h> base/random.h
  NAMES Shuffle)
released(base/simd.h
  INCLUDED <array> <cstddef>
  NAMES VectorLevel CurrentVectorLevel LimitVectorLevel PickKernel)
released(base/status.h
  INCLUDED <string> <utility> <absl/status/status.h> <absl/status/statusor.h>
           <absl/strings/escaping.h> <absl/strings/str_cat.h> <absl/strings/string_view.h>
  NAMES WrongCall Failure TooLarge At Quoted)
released(base/stopwatch.h
  INCLUDED <chrono>
  NAMES Stopwatch)
released(base/unicode.h
  INCLUDED <string> base/status.h
  NAMES Encoding DetectEncoding ReadTextFile)
released(base/version.h
  NAMES kVersion kModelVersion)
released(fetch/collection.h
  INCLUDED fetch/collection_index.h fetch/download.h
  NAMES Collection)
released(fetch/collection_index.h
  INCLUDED <string> <vector> base/numbers.h base/status.h
  NAMES IndexEntry ReadCollectionIndex Selection Select)
released(fetch/download.h
  INCLUDED <functional> <string> base/files.h
  NAMES DownloadOptions Download)
released(io/archive.h
  INCLUDED <memory> <optional> <string> io/input.h
  NAMES Packing DetectPacking Archive)
released(io/decode_text.h
  INCLUDED <memory> io/input.h
  NAMES DecodeText)
released(io/edge_list.h
  INCLUDED io/input.h io/matrix_file.h
  FROM compat/readers.h
  NAMES compat::ReadEdgeList
  LOOKUP compat::ReadEdgeList)
released(io/fibers.h
  INCLUDED <span> <absl/functional/function_ref.h> base/status.h matrix/matrix.h
  NAMES Fibers VisitFibers MatrixOfFibers)
released(io/gzip.h
  INCLUDED <memory> <string> io/input.h
  NAMES IsGzip Gunzip Gzip)
released(io/input.h
  INCLUDED <memory> <optional> <span> <string> base/buffer.h base/numbers.h base/status.h
  NAMES Source Input)
released(io/line_pipeline.h
  INCLUDED <optional> <string> <absl/functional/function_ref.h> base/parallel.h io/input.h
  NAMES Chunk LinePipeline)
released(io/matlab.h
  INCLUDED io/input.h io/matrix_file.h
  NAMES IsMatlab ReadMatlab)
released(io/matrix_file.h
  INCLUDED <string> <vector> base/status.h matrix/matrix.h
  NAMES Ids Format ReadOptions Origin MatrixFile MatrixName)
released(io/matrix_market.h
  INCLUDED io/input.h io/matrix_file.h
  NAMES ReadMatrixMarket)
released(io/matrix_market_header.h
  INCLUDED io/input.h matrix/compress.h
  NAMES MatrixMarketHeader IsMatrixMarketBanner ReadMatrixMarketHeader)
released(io/members.h
  INCLUDED <string> <absl/functional/function_ref.h> io/archive.h io/matrix_file.h
  NAMES MemberOpener MatrixReader ReadMainMember)
released(io/npy.h
  INCLUDED <string> <vector> base/numbers.h base/status.h
  NAMES NpyArray)
released(io/npz.h
  INCLUDED <map> <string> io/matrix_file.h
  NAMES ReadNpz)
released(io/read_matrix.h
  INCLUDED <string> io/matrix_file.h
  NAMES ReadMatrix ParseMatrix)
released(io/rutherford_boeing.h
  INCLUDED io/input.h io/matrix_file.h
  NAMES IsRutherfordBoeing ReadRutherfordBoeing)
released(io/scan.h
  INCLUDED <bit> <cstdint> <cstring> base/numbers.h
  NAMES kScanPadding FindNewlines LoadDigits LeadingDigits ScanWhole ScanDigitRun ScanValue ScanGap)
released(io/smtx.h
  INCLUDED io/input.h io/matrix_file.h
  NAMES IsSmtx ReadSmtx)
released(io/text_formats.h
  INCLUDED io/input.h io/matrix_file.h
  NAMES ReadTextMatrix)
released(io/tokens.h
  INCLUDED <optional> <string> <absl/strings/string_view.h> base/numbers.h
  NAMES IsSpace IsDigit Trim IsBlankOrComment NextWord ParseWhole Value ClassifyValue)
released(io/vertex_ids.h
  INCLUDED io/matrix_file.h
  NAMES Edge Graph NumberVertices)
released(io/write_matrix.h
  INCLUDED <string> base/status.h matrix/pattern.h
  NAMES WriteMatrixMarket)
released(matrix/builder.h
  INCLUDED <span> matrix/matrix.h
  NAMES EntryOrder OrderOf MatrixBuilder)
released(matrix/compress.h
  INCLUDED base/buffer.h matrix/pattern.h
  NAMES Entry Storage Compress Transpose)
released(matrix/generate.h
  INCLUDED <string> base/status.h matrix/matrix.h
  NAMES Recipe Generate Describe)
released(matrix/matrix.h
  INCLUDED <memory> matrix/compress.h matrix/pattern.h
  NAMES Matrix)
released(matrix/pattern.h
  INCLUDED <span> <vector> base/buffer.h base/numbers.h
  NAMES Pattern)
released(matrix/workload.h
  INCLUDED base/status.h matrix/matrix.h
  NAMES Workload)
released(model/accelergy.h
  INCLUDED <string> <vector> model/energy.h
  FROM config/accelergy.h report/documents/action_counts.h
  NAMES AccelergyName AccelergyNames ReadAccelergyTable WriteAccelergyCounts)
released(model/architecture.h
  INCLUDED tiling/tiler.h
  FROM config/architecture.h config/energy_table.h
  NAMES Idiom Moving Intersection Schedule Accounting EnergyTable Architecture)
released(model/caveats.h
  INCLUDED <string> <vector> model/evaluate.h
  FROM compat/model.h
  NAMES compat::CaveatsOf)
released(model/energy.h
  INCLUDED <array> model/timing.h
  FROM compat/model.h config/energy_table.h model/energy.h
  NAMES Action kActions ActionCounts compat::CountActions PicojoulesOf
  LOOKUP compat::CountActions)
released(model/evaluate.h
  INCLUDED model/energy.h
  FROM compat/model.h dataflow/evaluate.h model/buffer_stats.h model/lower_bound.h
  NAMES BufferStats StatsOf LowerBound Evaluation compat::Evaluate)
released(model/presets.h
  INCLUDED <string> <vector> model/settings.h
  FROM config/presets.h
  NAMES PresetNames ApplyArchitecture)
released(model/reuse.h
  INCLUDED model/architecture.h trace/operand_trace.h
  FROM compat/bytes.h dataflow/inner/traffic/traffic.h model/reuse.h
  NAMES compat::kNonzeroBytes compat::kFiberBytes compat::OperandBytes
        BufferSpec Buffers Fetches inner::LevelFetches
        inner::ReplayLevel
  LOOKUP inner::ReplayLevel)
released(model/settings.h
  INCLUDED <optional> <string> <vector> base/json.h io/matrix_file.h model/architecture.h
           trace/output_counts.h
  FROM config/choices.h config/setting_table.h config/settings.h
  NAMES Objective Settings SettingKeys VariantNames SettingText ForEachSetting)
released(model/timing.h
  INCLUDED model/traffic.h
  FROM compat/model.h dataflow/inner/time/schedule.h model/timing.h
  NAMES Timing compat::CountCycles inner::Steps compat::StepsOf)
released(model/traffic.h
  INCLUDED model/reuse.h trace/trace.h
  FROM compat/bytes.h compat/model.h model/lower_bound.h model/traffic.h
  NAMES compat::kOutputBytes compat::kSpillBytes Traffic compat::CountTraffic
        compat::CompulsoryOperandBytes
  LOOKUP compat::CompulsoryOperandBytes)
released(report/csv.h
  INCLUDED <string> base/json.h
  FROM compat/documents.h report/documents/csv.h
  NAMES CsvCell RunCsvHeader compat::RunCsvRows)
released(report/dashboard.h
  INCLUDED <string> base/status.h
  FROM report/dashboard/dashboard.h
  NAMES MakeDashboard)
released(report/dashboard_data.h
  INCLUDED <string> base/json.h
  FROM compat/documents.h
  NAMES compat::LoadDashboardData)
released(report/geometric_mean.h
  INCLUDED <cmath> base/numbers.h
  FROM base/statistics.h
  NAMES GeometricMean)
released(report/reproduce_table.h
  INCLUDED <string> base/json.h
  FROM compat/documents.h
  NAMES compat::ReproduceTable)
released(report/run_document.h
  INCLUDED base/json.h model/evaluate.h model/settings.h
  FROM compat/documents.h report/documents/document.h
  NAMES NewDocument compat::Replay compat::OccupancyJson
  LOOKUP compat::OccupancyJson)
released(report/run_table.h
  INCLUDED <string> base/json.h
  FROM compat/documents.h
  NAMES compat::RunTable)
released(report/table.h
  INCLUDED <string> <vector> base/json.h
  NAMES Table Grouped Times Percent Printable)
released(report/trace_export.h
  INCLUDED base/files.h trace/trace.h
  FROM compat/traces.h
  NAMES compat::ExportTraceJson compat::ExportTraceCsv)
released(simulator/buffet.h
  INCLUDED <deque> <optional> base/numbers.h base/status.h
  NAMES Element Buffet)
released(simulator/channel.h
  INCLUDED <span> <vector> model/reuse.h simulator/tailor.h
  NAMES Channel)
released(simulator/loop_nest.h
  INCLUDED <vector> matrix/workload.h model/architecture.h simulator/buffet.h
  FROM compat/model.h simulator/values.h
  NAMES Output NestCounts Simulation Operand WithValues compat::Simulate PlainProduct
  LOOKUP compat::Simulate)
released(simulator/tailor.h
  INCLUDED <deque> simulator/buffet.h
  NAMES Tailor)
released(study/best_y.h
  INCLUDED <array> study/tracer.h
  FROM compat/tracer.h variants/best_y.h
  NAMES kYLadder compat::ChooseBestY)
released(study/claims.h
  INCLUDED base/json.h
  FROM compat/documents.h
  NAMES compat::SummariseReproduction)
released(study/guided.h
  INCLUDED study/tracer.h
  FROM compat/tracer.h
  NAMES compat::ChooseGuided)
released(study/objective.h
  INCLUDED <utility> model/evaluate.h model/settings.h
  FROM compat/model.h
  NAMES compat::Score compat::ScoreOf compat::TaxOfTracing
  LOOKUP compat::ScoreOf)
released(study/position_space.h
  INCLUDED study/tracer.h
  FROM compat/tracer.h
  NAMES compat::TraceByPosition)
released(study/published.h
  INCLUDED <span> io/matrix_file.h
  FROM study/paper/published.h
  NAMES PublishedMatrix PaperSuite FindPublished)
released(study/reproduce.h
  INCLUDED study/tracer.h
  FROM compat/documents.h study/paper/reproduce.h
  NAMES ReproduceOptions compat::ReproduceOne)
released(study/run.h
  INCLUDED <memory> <string> <vector> study/tracer.h
  FROM compat/documents.h compat/tracer.h config/settings.h engine/open.h
  NAMES kRunBytesPerRow IsFile compat::MakeTracer compat::OpenWorkload compat::ReadB
        compat::TraceVariants compat::Run compat::SettingsOf
  LOOKUP compat::MakeTracer compat::OpenWorkload compat::ReadB)
released(study/sizing.h
  INCLUDED study/tracer.h
  FROM compat/documents.h
  NAMES compat::FindSmallestBuffer)
released(study/swiftiles_accuracy.h
  INCLUDED base/json.h tiling/tiler.h trace/distribution.h
  FROM compat/documents.h tiling/occupancy.h
  NAMES OccupanciesAt compat::StudySwiftiles
  LOOKUP compat::StudySwiftiles)
released(study/tracer.h
  INCLUDED <memory> <string> <tuple> base/memo.h model/evaluate.h model/settings.h
  FROM compat/tracer.h
  NAMES compat::Tracer)
released(study/verify.h
  INCLUDED study/tracer.h
  FROM compat/documents.h
  NAMES compat::Verify)
released(sweep/find_matrices.h
  INCLUDED <string> <vector> base/numbers.h base/status.h
  NAMES MatrixPath FindMatrices)
released(sweep/folder_lock.h
  INCLUDED <string> <vector> base/files.h
  NAMES FolderLock)
released(sweep/grid.h
  INCLUDED <string> <vector> model/settings.h
  NAMES GridAxis Study)
released(sweep/journal.h
  INCLUDED <map> <optional> <string> base/files.h
  NAMES Journal)
released(sweep/merge.h
  INCLUDED <string> <vector> sweep/plan.h
  FROM compat/sweeps.h sweep/merge.h
  NAMES CommonPlan compat::Merge
  LOOKUP compat::Merge)
released(sweep/plan.h
  INCLUDED <optional> <string> <vector> sweep/find_matrices.h sweep/grid.h
  NAMES Plan Fault Outcome Part)
released(sweep/runner.h
  INCLUDED <atomic> <functional> sweep/plan.h
  NAMES SweepProgress SweepOptions RunShard MissingRows)
released(sweep/slurm.h
  INCLUDED <string> <vector> sweep/plan.h
  FROM sweep/slurm.h base/shell.h
  NAMES SlurmRequest Submission SubmitToSlurm ShellQuote)
released(sweep/summary.h
  INCLUDED <map> <string> <vector> <nlohmann/json.hpp> base/json.h report/geometric_mean.h
  FROM compat/sweeps.h
  NAMES compat::RowFigures compat::Summary compat::SummaryTable)
released(tiling/dense.h
  INCLUDED tiling/tiler.h
  NAMES DenseTiler)
released(tiling/few_slabs.h
  INCLUDED <array> <span> tiling/geometry.h
  NAMES FewSlabs)
released(tiling/geometry.h
  INCLUDED <algorithm> <compare> <string> base/numbers.h base/status.h
  NAMES Shape Extents Tiling ParseTiling FormatTiling Span Axis Box Nest ShapeRule ShapeOf ShapeAtK)
released(tiling/occupancy.h
  INCLUDED tiling/geometry.h tiling/tile_set.h
  NAMES WholeOf NestOf RowWithin CountBox Detail ExtractTiles)
released(tiling/prescient.h
  INCLUDED tiling/tiler.h
  NAMES PrescientTiler)
released(tiling/refined.h
  INCLUDED tiling/tiler.h
  NAMES RefinedTiler)
released(tiling/sampling.h
  INCLUDED <span> <vector> base/random.h tiling/tiler.h
  NAMES SampleSize SampleTiles UpperQuantile)
released(tiling/slab_sums.h
  INCLUDED <algorithm> <bit> <utility> <vector> base/numbers.h
  NAMES SlabSums)
released(tiling/swiftiles.h
  INCLUDED <vector> tiling/tiler.h
  NAMES SwiftilesSteps RunSwiftiles SwiftilesTiler)
released(tiling/tile_set.h
  INCLUDED <algorithm> <limits> matrix/pattern.h
  NAMES Load TileSet TileSetBuilder)
released(tiling/tiler.h
  INCLUDED <functional> <optional> <string> <vector> matrix/workload.h tiling/geometry.h
  FROM compat/tiling.h config/architecture.h tiling/tiler.h tiling/tiler_registry.h
  NAMES TilerOptions Tax TileRequest Tiler RegisterTiler TilerNames FindTiler SizeOperand
        Capacities compat::ChooseTiling compat::ChoosePeExtents
  LOOKUP compat::ChooseTiling compat::ChoosePeExtents)
released(tiling/uniform_occupancy.h
  INCLUDED tiling/geometry.h tiling/tile_set.h
  FROM compat/traces.h
  NAMES compat::PositionTiles compat::CutByPosition
  LOOKUP compat::CutByPosition)
released(trace/distribution.h
  INCLUDED <span> <vector> base/numbers.h
  FROM tiling/distribution.h
  NAMES Distribution)
released(trace/facts_json.h
  INCLUDED base/json.h trace/trace.h
  NAMES ToJson EstimateFromJson TilingFromJson FactsFromJson)
released(trace/intersections.h
  INCLUDED matrix/workload.h trace/trace.h
  FROM compat/model.h dataflow/inner/intersections/intersections.h
  NAMES inner::kMaxGlbTilePairs inner::kMaxPeTilePairs compat::RowPairs compat::TraceIntersections)
released(trace/operand_trace.h
  INCLUDED <memory> <vector> tiling/geometry.h tiling/tile_set.h trace/distribution.h
  FROM compat/traces.h trace/operand_trace.h
  NAMES Slab LevelTrace compat::OperandTrace compat::TraceOperand
  LOOKUP compat::TraceOperand)
released(trace/output_counts.h
  INCLUDED <atomic> base/parallel.h trace/row_sampler.h trace/tiled_product.h trace/word_rows.h
  FROM compat/model.h product/output_counts.h
  NAMES Counting CountOptions compat::OutputCounter)
released(trace/row_product.h
  INCLUDED <vector> trace/word_rows.h
  FROM product/row_product.h
  NAMES BlockActivity RowCounts NewOutputs PickedOutput RowProduct)
released(trace/row_sampler.h
  INCLUDED <vector> <absl/functional/function_ref.h> base/random.h matrix/workload.h trace/trace.h
  FROM product/row_sampler.h
  NAMES Precision RowSampler)
released(trace/skip_ahead.h
  INCLUDED <algorithm> <span> base/numbers.h
  FROM product/skip_ahead.h
  NAMES kSkipTableEntries SkipAheadSteps)
released(trace/spill_counter.h
  INCLUDED <vector> trace/row_product.h trace/tiled_product.h
  FROM product/spills/spill_counter.h
  NAMES SpillCounter)
released(trace/spill_sampler.h
  INCLUDED <vector> base/random.h trace/row_product.h trace/row_sampler.h trace/tiled_product.h
  FROM product/spills/spill_sampler.h
  NAMES SpillSampler)
released(trace/tiled_product.h
  INCLUDED matrix/workload.h tiling/geometry.h tiling/tile_set.h
  FROM product/spills/tiled_product.h
  NAMES TiledProduct)
released(trace/trace.h
  INCLUDED <memory> <optional> <string> <vector> io/matrix_file.h tiling/tiler.h
           trace/operand_trace.h
  FROM compat/traces.h product/estimate.h trace/trace.h
  NAMES Estimate inner::TilePair inner::Intersections compat::TilingTrace compat::VariantTrace
        WorkloadFacts compat::Trace)
released(trace/trace_file.h
  INCLUDED <string> trace/trace.h
  FROM compat/traces.h trace/trace_format.h
  NAMES kTraceVersion compat::EncodeTrace compat::DecodeTrace compat::ReadTrace)
released(trace/word_rows.h
  INCLUDED matrix/pattern.h tiling/geometry.h
  FROM product/word_rows.h
  NAMES WordRows)
