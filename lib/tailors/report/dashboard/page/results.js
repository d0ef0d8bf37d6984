// The runs in the page, and which of them the user has chosen. A source is one sweep or file, and a point is
// one source's settings.
const {timesRange, geomean} = require('./dom');
const view = require('./view');

const HEADLINE = {variant: 'overbooked', baseline: 'prescient'};

class Results {
  /** @param {Object} data */
  constructor(data) {
    Object.assign(this, data);
    const uses = new Map();
    for (const {name} of data.matrices) uses.set(name, (uses.get(name) || 0) + 1);
    this.names = data.matrices.map(({name, synthetic}, i) =>
      name + (uses.get(name) > 1 ? ` #${i + 1}` : '') + (synthetic ? ' (synthetic)' : ''));

    // For each swept setting: its values in order, and the sources in which it varies.
    for (const setting of this.swept) {
      const seen = data.sources.map(() => new Set());
      setting.labels.forEach((label, point) => seen[data.point_sources[point]].add(label));
      setting.variesIn = seen.map((labels) => labels.size > 1);
      const choices = new Map(setting.labels.map((label, point) => [label, {label, value: setting.values[point], point}])
          .filter(([, {point}]) => setting.variesIn[data.point_sources[point]]));
      setting.choices = [...choices.values()];
      setting.numeric = setting.choices.every(({value}) => typeof value === 'number');
      if (setting.numeric) setting.choices.sort((a, b) => a.value - b.value);
      setting.first = setting.labels.find((label) => choices.has(label));
    }

    this.variants = [...new Set(this.runs.flatMap((run) => run.results.map((result) => result.variant)))];
  }

  /** Takes the settings, the baseline and the variants from the view. */
  readView() {
    for (const setting of this.swept) setting.chosen = setting.first;
    const asked = this.swept.map((setting) => [setting, view.choice(setting.key, setting.choices.map(({label}) => label), null)])
        .filter(([, label]) => label !== null);
    for (const [setting, label] of asked) setting.chosen = label;
    // A URL may ask for settings that no point has together.
    if (asked.length && !this.selected().length) this.moveTo(...asked[0]);

    const usual = this.variants.includes(HEADLINE.baseline) ? HEADLINE.baseline : this.variants[0];
    this.baseline = view.choice('baseline', this.variants, usual);
    // Naive is so much slower that it would flatten every other bar.
    const flattens = (variant) => variant === 'naive' && usual === HEADLINE.baseline && this.variants.length > 2;
    this.hidden = new Set(this.variants.filter((variant) => !view.flag(`show.${variant}`, !flattens(variant))));
  }

  /** Gives a setting this value, and the others the nearest that some point has with it. */
  moveTo(setting, label) {
    setting.chosen = label;
    const misses = (point) => this.swept.filter((other) => !this.agrees(point, other)).length;
    const nearest = this.points.map((_, point) => point)
        .filter((point) => setting.labels[point] === label && setting.variesIn[this.point_sources[point]])
        .reduce((best, point) => misses(point) < misses(best) ? point : best);
    for (const other of this.swept.filter((each) => !this.agrees(nearest, each))) other.chosen = other.labels[nearest];
  }

  /** The same, and records the settings in the view. */
  choose(setting, label) {
    this.moveTo(setting, label);
    for (const {key, chosen} of this.swept) view.set(key, chosen);
  }

  /** @param {...string} free @return {string} The chosen value of each swept setting but these. */
  chosenText(...free) {
    return this.swept.filter(({key}) => !free.includes(key)).map(({key, chosen}) => `${key} = ${chosen}`).join(', ');
  }

  /** @return {boolean} Whether the point has the chosen value of a setting, or its source has only one. */
  agrees(point, setting) {
    return !setting.variesIn[this.point_sources[point]] || setting.labels[point] === setting.chosen;
  }

  /** @param {...string} free @return {Object[]} The runs at the chosen settings, whatever these keys are. */
  selected(...free) {
    const fixed = this.swept.filter((setting) => !free.includes(setting.key));
    const wanted = this.points.map((_, point) => fixed.every((setting) => this.agrees(point, setting)));
    return this.runs.filter((run) => wanted[run.point]);
  }

  /** @return {string[]} The variants that are not hidden. */
  shown() {
    return this.variants.filter((variant) => !this.hidden.has(variant) || variant === this.baseline);
  }

  /**
   * @param {Object[]} runs
   * @param {boolean} withBaseline
   * @return {{name: string, variant: string, runs: Object[]}[]} One for each variant in each source, the headline's first.
   */
  series(runs, withBaseline = false) {
    const others = this.shown().filter((variant) => withBaseline || variant !== this.baseline);
    const variants = others.length ? others : [this.baseline];
    if (!withBaseline) variants.sort((a, b) => (b === HEADLINE.variant) - (a === HEADLINE.variant));
    return variants.flatMap((variant) => this.sources.map((_, source) => ({
      name: this.inSource(variant, source), variant,
      runs: runs.filter((run) => run.source === source && Results.find(run, variant)),
    }))).filter((series) => series.runs.length);
  }

  /**
   * @param {string} name
   * @param {number} source
   * @param {number[]} peers The sources that it must be told from; by default, those that have runs.
   * @return {string}
   */
  inSource(name, source, peers = this.point_sources) {
    return peers[0] !== peers[peers.length - 1] ? `${name} in ${this.sources[source]}` : name;
  }

  /** @return {Object[]} */
  notesOf(run) {
    return run.notes.map((place) => this.notes[place]).filter((note) => !note.variant || this.shown().includes(note.variant));
  }

  /**
   * @param {Object[]} runs
   * @param {...string} free
   * @return {{about: string, settings: string}} What a saved figure of these runs must say of them, as card() takes it.
   */
  about(runs, ...free) {
    const settings = this.chosenText(...free);
    const codes = [...new Set(runs.flatMap((run) => this.notesOf(run).map((note) => note.code)))];
    return {settings, about: [...settings ? [`At ${settings}.`] : [], `Estimated by tailors ${this.version}.`,
      ...codes.length ? [`Notes: ${codes.join(', ')}.`] : []].join(' ')};
  }

  /** @return {?Object} The run's result for a variant. */
  static find(run, variant) {
    return run.results.find((result) => result.variant === variant);
  }

  /** @return {?number} How many times less of `measure` the variant takes than the baseline. */
  gain(run, variant, measure) {
    const result = Results.find(run, variant);
    const base = Results.find(run, this.baseline);
    if (!result || !base) return null;
    return result[measure] === 0 ? 1 : base[measure] / result[measure];
  }

  /** @return {number} The half-width of the speedup's 95% interval, as a logarithm. Identical results share their error, so it cancels. */
  errorOf(run, variant) {
    const [ours, theirs] = [variant, this.baseline].map((name) => Results.find(run, name));
    if (!ours || !theirs || (ours.cycles === theirs.cycles && ours.error === theirs.error)) return 0;
    return Math.hypot(ours.error || 0, theirs.error || 0);
  }

  /** @param {Object[]} runs @param {string} variant @return {string} The interval of their mean speedup, or '' if nothing was sampled. */
  interval(runs, variant) {
    const known = runs.filter((run) => this.gain(run, variant, 'cycles'));
    const error = known.reduce((sum, run) => sum + this.errorOf(run, variant), 0) / known.length;
    if (!error) return '';
    const speedup = geomean(known.map((run) => this.gain(run, variant, 'cycles')));
    const [low, high] = [speedup * Math.exp(-error), speedup * Math.exp(error)];
    return `${timesRange(low, high)}${low <= 1 && high >= 1 ? '; equal' : ''}`;
  }

  /** @return {string} The main reason for the result's time. One that is equal to prescient has none. */
  reason(result) {
    return this.reasons[result.reason] || 'equal to prescient';
  }

  /** @return {string} Why the result takes the time that it does. */
  why(result) {
    return result.why || `${this.reason(result)}.`;
  }
}

module.exports = {Results};
