// The baseline that gains are measured against, and each result's gain over it, with the reasons.
// report/dashboard/comparisons.h describes how the page's data holds the reasons.
const {times, timesRange, geomean} = require('./dom');
const view = require('./view');

/** @param {?Object} run @param {string} variant @return {?Object} The run's result for the variant. */
const resultOf = (run, variant) => run && run.results.find((result) => result.variant === variant);

class Baseline {
  /**
   * @param {Results} results
   * @param {string} variant
   * @param {?number} source The sweep or file whose variant is the baseline for all; or null, if each uses its own.
   * @param {?string} along The key of a setting that is on a chart's axis, and so has no chosen value.
   */
  constructor(results, variant, source, along = null) {
    Object.assign(this, {results, variant, source, along, counterparts: new Map()});
    this.name = source !== null ? results.inSource(variant, source) : results.several ? `its own sweep's ${variant}` : variant;
  }

  /** @param {Results} results @return {Baseline[]} All that the user can choose. */
  static choices(results) {
    return results.variants.flatMap((variant) => {
      if (!results.several) return [new Baseline(results, variant, null)];
      const sources = [...new Set(results.runs.filter((run) => resultOf(run, variant)).map((run) => run.source))];
      return [...sources, ...sources.length > 1 ? [null] : []].map((source) => new Baseline(results, variant, source));
    });
  }

  /**
   * @return {Baseline} The baseline that the user has chosen. The default is one sweep's `usualVariant`, if that sweep
   *     has a counterpart of every run. Otherwise each sweep uses its own.
   */
  static chosen(results, usualVariant) {
    const choices = Baseline.choices(results);
    const usual = choices.filter(({variant}) => variant === usualVariant);
    const fallback = usual.find((each) => results.runs.every((run) => each.resultFor(run))) || usual[usual.length - 1];
    const name = view.choice('baseline', choices.map((each) => each.name), fallback.name);
    if (results.several) view.hold('baseline', name);
    return choices.find((each) => each.name === name);
  }

  /**
   * @param {Object} measure
   * @return {Object} The axis for gains in that measure. A sweep's name may be too long for an axis, so only the
   *     chart's title has it.
   */
  axisOf(measure) {
    return {title: `${measure.gainTitle.toLowerCase()} over ${this.results.several ? 'the baseline' : this.name}`, log: true, mark: 1, suffix: '×'};
  }

  /** @param {string} key @return {Baseline} This baseline, for a chart with that setting on its x axis. */
  against(key) {
    return new Baseline(this.results, this.variant, this.source, key);
  }

  /** @return {?Object} The run that holds this run's baseline: of the same matrix, and at the same values of the swept settings. */
  runFor(run) {
    if (this.source === null || this.source === run.source) return run;
    if (!this.counterparts.has(run)) {
      const settings = this.results.swept.filter(({variesIn}) => variesIn[this.source]);
      const wanted = (setting) => setting.variesIn[run.source] || setting.key === this.along ? setting.labels[run.point] : setting.chosen;
      this.counterparts.set(run, this.results.runsOfMatrix[run.matrix].find((other) =>
        other.source === this.source && settings.every((setting) => setting.labels[other.point] === wanted(setting))));
    }
    return this.counterparts.get(run);
  }

  /** @return {?Object} */
  resultFor(run) {
    return resultOf(this.runFor(run), this.variant);
  }

  /**
   * @param {Object[]} runs
   * @return {Object[]} These runs and the runs that hold their baselines, since the notes of both apply to a gain.
   */
  withOwn(runs) {
    return runs.flatMap((run) => [run, this.runFor(run)]).filter(Boolean);
  }

  /** @return {boolean} Whether the series is the baseline itself. */
  is({variant, source}) {
    return variant === this.variant && (this.source === null || this.source === source);
  }

  /**
   * @param {Object[]} runs
   * @return {Object[]} The series of Results.series() that have a gain over this baseline, with the overbooked variant
   *     first.
   */
  series(runs) {
    return this.results.series(runs.filter((run) => this.resultFor(run))).filter((series) => !this.is(series))
        .sort((a, b) => (b.variant === 'overbooked') - (a.variant === 'overbooked'));
  }

  /**
   * @param {Object} measure One of results.measures.
   * @return {?number} The baseline's time or energy divided by the variant's, or null if the run has no baseline.
   */
  gain(run, variant, measure) {
    if (!this.resultFor(run)) return null;
    const ours = measure.of(run, variant);
    return ours === 0 ? 1 : measure.of(this.runFor(run), this.variant) / ours;
  }

  /** @return {?number} */
  meanGain({runs, variant}, measure) {
    return geomean(runs.map((run) => this.gain(run, variant, measure)));
  }

  /** @return {number} The half-width of the speedup's 95% interval, as a logarithm. Identical results share their error, so it cancels. */
  errorOf(run, variant) {
    const [ours, theirs] = [resultOf(run, variant), this.resultFor(run)];
    if (!theirs || (ours.cycles === theirs.cycles && ours.error === theirs.error)) return 0;
    return Math.hypot(ours.error || 0, theirs.error || 0);
  }

  /** @param {Object[]} runs @param {string} variant @return {string} The interval of their mean speedup, or '' if nothing was sampled. */
  interval(runs, variant) {
    const error = runs.reduce((sum, run) => sum + this.errorOf(run, variant), 0) / runs.length;
    const speedup = this.meanGain({runs, variant}, this.results.time);
    if (!error || !speedup) return '';
    const [low, high] = [speedup * Math.exp(-error), speedup * Math.exp(error)];
    return timesRange(low, high) + (low <= 1 && high >= 1 ? '; equal' : '');
  }

  /**
   * @return {{reason: string, why: string}} Why the variant takes the time that it does, in a few words and in
   *     sentences. The baseline itself, and a result that has no baseline, are explained by their own figures.
   */
  explain(run, variant) {
    const {reasons, comparisons} = this.results;
    const [result, other, base] = [resultOf(run, variant), this.runFor(run), this.resultFor(run)];
    const own = result.why.slice(-result.own_length);
    if (!base || base === result) return {reason: reasons[result.own_reason], why: own || `${reasons[result.own_reason]}.`};
    const name = this.results.inSource(this.variant, other.source);
    const [place, sentences] = (result.against || {})[other === run ? this.variant : `${other.place} ${this.variant}`] || [];
    const reason = place === undefined ? 'not worked out on a page this large' : reasons[place] || `equal to ${this.name}`;
    const change = sentences === undefined ? `It is ${times(this.gain(run, variant, this.results.time))} as fast as ${name}. Reason: ${reason}.` :
      comparisons[sentences].split('{}').join(name);
    return {reason, why: `${change} ${own}`.trim()};
  }
}

module.exports = {Baseline, resultOf};
