// Gains, or time and energy, against each swept setting, with their spread over the matrices and the seeds.
const {extent} = require('./axes');
const {card, grid} = require('./chart');
const {picker, row: controlRow} = require('./controls');
const {element, geomean, times, plural, note} = require('./dom');
const {codes} = require('./notes');
const {lines} = require('./plots');
const {plainTable} = require('./table');
const view = require('./view');

const MOST_DOTS = 600;
const MOST_TABLE_ROWS = 24;
const MOST_REASONS = 3;
const MOST_LISTED_MEANS = 8;
const DRAWINGS = ['gains', 'time and energy'];

/** The results against one setting. A group is one series' runs at one value of it. */
class Along {
  /** @param {Results} results @param {Object} setting @param {?number} matrix Null for all. @param {boolean} gains */
  constructor(results, setting, matrix, gains) {
    Object.assign(this, {results, setting, gains, baseline: results.baseline.against(setting.key)});
    this.runs = results.selected(setting.key, 'seed').filter((run) => matrix === null || run.matrix === matrix);
    const groups = (gains ? this.baseline.series(this.runs) : results.series(this.runs)).flatMap((series) => setting.choices.map((choice) =>
      ({series, choice, variant: series.variant, runs: series.runs.filter((run) => setting.labels[run.point] === choice.label)})))
        .filter((group) => group.runs.length);
    // Means are comparable only over the same matrices, so a matrix that some group lacks is left out.
    const sets = groups.map((group) => new Set(group.runs.map((run) => run.matrix)));
    const all = new Set(sets.flatMap((set) => [...set]));
    const common = new Set([...all].filter((each) => sets.every((set) => set.has(each))));
    this.alike = common.size > 0;
    this.matrices = this.alike ? common : all;
    this.leftOut = all.size - this.matrices.size;
    this.groups = groups.map((group) => ({...group, runs: group.runs.filter((run) => this.matrices.has(run.matrix))}));
  }

  /** @return {number} */
  figure(run, variant, measure) {
    return this.gains ? this.baseline.gain(run, variant, measure) : measure.of(run, variant);
  }

  /** @return {?number} */
  mean({runs, variant}, measure) {
    return geomean(runs.map((run) => this.figure(run, variant, measure)));
  }

  /** @return {string} What the means are over. */
  scope() {
    const {results, matrices} = this;
    const seeds = this.setting.key === 'seed' ? 1 : new Set(this.groups.flatMap((group) => group.runs.map((run) => results.points[run.point].seed))).size;
    return (matrices.size === 1 ? results.names[[...matrices][0]] : `${matrices.size} matrices`) + (seeds > 1 ? ` and ${seeds} seeds` : '');
  }

  /** @return {string[]} Sentences on what the means lack. */
  gaps() {
    const {key, choices, labels} = this.setting;
    const bare = choices.map(({label}) => label).filter((label) =>
      this.runs.some((run) => labels[run.point] === label) && !this.groups.some(({choice}) => choice.label === label));
    return [
      ...this.leftOut ? [`Left out for want of some results: ${plural(this.leftOut, 'matrix', 'matrices')}.`] : [],
      ...this.groups.length && !this.alike ? ['No matrix has every result, so the means are over different matrices.'] : [],
      ...bare.length ? [`At ${key} = ${bare.join(', ')} there is ${this.gains ? `no gain over ${this.baseline.name}` : 'no variant'} to show.`] : []];
  }

  /** @return {HTMLElement} */
  card(measure) {
    const {results, setting, groups, gains} = this;
    const format = gains ? times : measure.format;
    const over = gains ? ` over ${this.baseline.name}` : '';
    const values = setting.choices.map(({value}) => value);
    const x = setting.numeric ? {title: setting.key, ticks: setting.choices, log: values[0] > 0 && values[values.length - 1] / values[0] >= 16} :
      {title: setting.key, named: true};
    const y = gains ? this.baseline.axisOf(measure) : measure.axis;
    const dots = gains && groups.reduce((count, group) => count + group.runs.length, 0) <= MOST_DOTS;
    const rows = groups.flatMap(({series, variant, choice, runs}) => {
      const at = {series: series.name, label: choice.label, x: setting.numeric ? choice.value : choice.label};
      const each = runs.map((run) => ({...at, y: this.figure(run, variant, measure), loose: true, faint: true,
        tip: `${results.names[run.matrix]}: ${format(this.figure(run, variant, measure))}`})).filter((row) => row.y > 0);
      const [low, high] = extent(each.map((row) => row.y));
      const mean = geomean(each.map((row) => row.y));
      return mean === null ? [] : [...dots && runs.length > 1 ? each : [], {...at, y: mean, ...gains && {low, high},
        tip: `${series.name}, ${setting.key} = ${choice.label}: ${format(mean)}, from ${format(low)} to ${format(high)}`}];
    });
    const names = [...new Set(rows.map((row) => row.series))];
    const one = names.length === 1;
    const meansOf = (name) => rows.filter((row) => row.series === name && !row.loose).map((row) => `${format(row.y)} at ${row.label}`).join(', ');
    const means = setting.choices.length > MOST_LISTED_MEANS ? [] : names.map((name) => `${one ? '' : name + ': '}${meansOf(name)}.`);
    const caption = `The line is the geometric mean over ${this.scope()}${one && means.length ? `: ${means[0]}` : '.'}` +
      (gains ? ' The band runs from the worst to the best.' : '');
    const {about, settings} = results.about(this.baseline.withOwn(groups.flatMap((group) => group.runs)), setting.key, 'seed');
    return card(`${gains ? measure.gainTitle : measure.title}${one ? ` of ${names[0]}` : ''}${over}, against ${setting.key}`, caption,
        lines(rows, x, {...y, log: true}), {about: [...one ? [] : means, ...this.gaps(), about].join(' '), settings});
  }

  /** @return {string} The commonest reasons among the runs, with their counts. */
  reasons({variant, runs}) {
    const counts = new Map();
    for (const run of runs) {
      const {reason} = this.baseline.explain(run, variant);
      counts.set(reason, (counts.get(reason) || 0) + 1);
    }
    const sorted = [...counts].sort((a, b) => b[1] - a[1]);
    const rest = sorted.slice(MOST_REASONS).reduce((sum, [, count]) => sum + count, 0);
    return [...sorted.slice(0, MOST_REASONS).map(([reason, count]) => `${reason} (${count})`),
      ...rest ? [plural(rest, 'other', 'others')] : []].join('; ');
  }

  /** @return {Object[]} */
  gainColumns() {
    const [time, energy] = this.results.measures;
    const range = ({runs, variant}) => {
      const gains = runs.map((run) => this.figure(run, variant, time)).filter(Boolean);
      return gains.length ? extent(gains).map(times).join(' to ') : '–';
    };
    return [
      {title: `over ${this.baseline.name}`, value: (group) => group.series.name},
      {title: 'speedup', value: (group) => this.mean(group, time), format: times},
      {title: 'range', value: range},
      {title: 'energy saving', value: (group) => this.mean(group, energy), format: times},
      {title: 'main reasons (runs)', value: (group) => this.reasons(group), prose: true}];
  }

  /**
   * @return {Object[]} Columns of time and energy. Each is also given as a multiple of the least in its column, so that
   *     the rows can be compared.
   */
  amountColumns() {
    const columnsOf = (measure) => {
      const [least] = extent(this.groups.map((group) => this.mean(group, measure)).filter(Boolean));
      const ratio = (mean) => this.alike && mean ? ` (${mean === least ? 'the least' : times(mean / least) + ' the least'})` : '';
      return {title: measure.title.toLowerCase(), value: (group) => this.mean(group, measure), format: (mean) => measure.format(mean) + ratio(mean)};
    };
    return [{title: 'variant', value: (group) => group.series.name}, ...this.results.measures.map(columnsOf),
      {title: 'notes', value: ({runs, variant}) => codes(this.results, runs, variant), prose: true}];
  }

  /** @return {HTMLElement[]} */
  parts() {
    const {results, setting, groups} = this;
    const others = results.chosenText(setting.key, 'seed');
    const words = [...others ? [`Against ${setting.key}, at ${others}.`] : [], ...this.gaps()];
    const answer = setting.key === 'seed' || groups.length > MOST_TABLE_ROWS ? [] : [plainTable(
        [{title: setting.key, value: (group) => group.choice.label}, ...this.gains ? this.gainColumns() : this.amountColumns()], groups)];
    return [...words.length ? [note(words.join(' '))] : [],
      ...groups.length ? [...answer, grid(...results.measures.map((measure) => this.card(measure)))] : []];
  }
}

/** @param {Results} results @return {HTMLElement[]} */
function curves(results) {
  // Seeds show as the spread around each mean. They get a chart of their own only if nothing else was swept.
  const settings = results.swept.filter(({key}) => key !== 'seed' || results.swept.length === 1);
  if (!settings.length) return [];
  // Gains are drawn by default only if every point has a gain, or is the baseline of one.
  const {baseline} = results;
  const gaining = new Set(baseline.series(results.runs).flatMap((series) => series.runs)
      .flatMap((run) => [run.point, baseline.runFor(run).point]));
  const drawing = view.choice('draw', DRAWINGS, DRAWINGS[gaining.size === results.points.length ? 0 : 1]);
  view.hold('draw', drawing);
  const matrices = ['all', ...results.names];
  const place = matrices.indexOf(view.choice('matrices', matrices));
  return [element('h2', {}, 'Across the sweep'), controlRow(picker('matrices', matrices), picker('draw', DRAWINGS)),
    element('div', {className: 'stack'},
        ...settings.flatMap((setting) => new Along(results, setting, place ? place - 1 : null, drawing === 'gains').parts()))];
}

module.exports = {curves};
