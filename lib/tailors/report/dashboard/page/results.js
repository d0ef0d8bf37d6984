// The runs in the page, and which of them the user has chosen. A source is one sweep or file, and a point is
// one source's settings.
const {Baseline, resultOf} = require('./baseline');
const {timeOn, ENERGY} = require('./measures');
const view = require('./view');

const USUAL_BASELINE = 'prescient';
const MOST_DIFFERENCES = 5; // A saved figure lists at most this many settings in which a source differs.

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
    this.several = new Set(this.point_sources).size > 1;
    this.time = timeOn(this.points);
    this.measures = [this.time, ENERGY];
    this.runsOfMatrix = data.matrices.map(() => []);
    this.runs.forEach((run, place) => this.runsOfMatrix[run.matrix].push(Object.assign(run, {place})));
  }

  /** Takes the settings, the baseline and the variants from the view. */
  readView() {
    for (const setting of this.swept) setting.chosen = setting.first;
    const asked = this.swept.map((setting) => [setting, view.choice(setting.key, setting.choices.map(({label}) => label), null)])
        .filter(([, label]) => label !== null);
    for (const [setting, label] of asked) setting.chosen = label;
    // A URL may ask for settings that no point has together.
    if (asked.length && !this.selected().length) this.moveTo(...asked[0]);

    const usual = this.variants.includes(USUAL_BASELINE) ? USUAL_BASELINE : this.variants[0];
    this.baseline = Baseline.chosen(this, usual);
    // Naive is hidden by default: it is so much slower that the other bars would be too short to compare.
    const flattens = (variant) => variant === 'naive' && usual === USUAL_BASELINE && this.variants.length > 2;
    this.hidden = new Set(this.variants.filter((variant) => !view.flag(`show.${variant}`, !flattens(variant))));
  }

  /**
   * Chooses this value of a setting. If no point has it together with the other chosen values, as few of those as
   * possible change too.
   */
  moveTo(setting, label) {
    setting.chosen = label;
    const misses = (point) => this.swept.filter((other) => !this.agrees(point, other)).length;
    const nearest = this.points.map((_, point) => point)
        .filter((point) => setting.labels[point] === label && setting.variesIn[this.point_sources[point]])
        .reduce((best, point) => misses(point) < misses(best) ? point : best);
    for (const other of this.swept.filter((each) => !this.agrees(nearest, each))) other.chosen = other.labels[nearest];
  }

  /** Like moveTo(), and also records the settings in the view. */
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

  /**
   * @param {...string} free The keys of settings that may have any value.
   * @return {Object[]} The runs at the chosen values of the other settings.
   */
  selected(...free) {
    const fixed = this.swept.filter((setting) => !free.includes(setting.key));
    const wanted = this.points.map((_, point) => fixed.every((setting) => this.agrees(point, setting)));
    return this.runs.filter((run) => wanted[run.point]);
  }

  /** @return {string[]} The variants that are not hidden. */
  shown() {
    return this.variants.filter((variant) => !this.hidden.has(variant) || variant === this.baseline.variant);
  }

  /**
   * @param {Object[]} runs
   * @return {{name: string, variant: string, source: number, runs: Object[]}[]} One for each shown variant in each source.
   */
  series(runs) {
    return this.shown().flatMap((variant) => this.sources.map((_, source) => ({
      name: this.inSource(variant, source), variant, source,
      runs: runs.filter((run) => run.source === source && resultOf(run, variant)),
    }))).filter((series) => series.runs.length);
  }

  /**
   * @param {string} name
   * @param {number} source
   * @param {number[]} peers The sources to tell apart, in order; by default, those that have runs.
   * @return {string} "NAME in SOURCE", or only the name if there is one source.
   */
  inSource(name, source, peers = this.point_sources) {
    return peers[0] !== peers[peers.length - 1] ? `${name} in ${this.sources[source]}` : name;
  }

  /** @return {Object[]} */
  notesOf(run) {
    return run.notes.map((place) => this.notes[place]).filter((note) => !note.variant || this.shown().includes(note.variant));
  }

  /** @param {...string} free @return {{point: number, settings: string[]}[]} The chosen points, each with the settings in which they differ. */
  differences(...free) {
    const points = [...new Set(this.selected().map((run) => run.point))];
    const keys = [...new Set(points.flatMap((point) => Object.keys(this.points[point])))].filter((key) => !free.includes(key));
    const textOf = (point, key) => `${key}=${key in this.points[point] ? this.points[point][key] : '–'}`;
    const differing = keys.filter((key) => new Set(points.map((point) => textOf(point, key))).size > 1);
    return points.map((point) => ({point, settings: differing.map((key) => textOf(point, key))}));
  }

  /**
   * @param {Object[]} runs
   * @param {...string} free
   * @return {{about: string, settings: string}} What a saved figure of these runs must say of them, as card() takes it.
   */
  about(runs, ...free) {
    const settings = this.chosenText(...free);
    const sources = new Set(runs.map((run) => run.source));
    const ofSources = this.differences(...free).filter((each) => each.settings.length && sources.has(this.point_sources[each.point]))
        .map(({point, settings: own}) => `${this.sources[this.point_sources[point]]} has ${own.slice(0, MOST_DIFFERENCES).join(', ')}` +
          (own.length > MOST_DIFFERENCES ? ` and ${own.length - MOST_DIFFERENCES} more settings of its own.` : '.'));
    const codes = [...new Set(runs.flatMap((run) => this.notesOf(run).map((note) => note.code)))];
    return {settings, about: [...settings ? [`At ${settings}.`] : [], ...ofSources, `Estimated by tailors ${this.version}.`,
      ...codes.length ? [`Notes: ${codes.join(', ')}.`] : []].join(' ')};
  }
}

module.exports = {Results};
