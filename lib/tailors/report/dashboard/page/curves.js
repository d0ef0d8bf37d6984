// Gains against each swept setting, with their spread over the matrices and the seeds.
const {extent} = require('./axes');
const {card, grid} = require('./chart');
const {picker, row: controlRow} = require('./controls');
const {element, geomean, times, plural, note} = require('./dom');
const {lines} = require('./plots');
const {Results} = require('./results');
const {plainTable} = require('./table');
const view = require('./view');

const MOST_DOTS = 600;
const MOST_TABLE_ROWS = 24;
const MOST_REASONS = 3;
const MOST_LISTED_MEANS = 8;
const state = {matrix: 0, absolute: null};

/**
 * @return {{series: Object, choice: Object, runs: Object[]}[]} Each series' runs at each value of the setting.
 *     Means are comparable only over the same matrices, so one that lacks a value is left out.
 */
function groupsAlong(results, setting, withBaseline) {
  const all = results.selected(setting.key, 'seed').filter((run) => state.matrix === 0 || run.matrix === state.matrix - 1);
  return results.series(all, withBaseline).flatMap((series) => {
    const values = new Map();
    for (const run of series.runs) values.set(run.matrix, (values.get(run.matrix) || new Set()).add(setting.labels[run.point]));
    const most = extent([...values.values()].map((labels) => labels.size))[1];
    const whole = series.runs.filter((run) => values.get(run.matrix).size === most);
    return setting.choices.map((choice) => ({series, choice, runs: whole.filter((run) => setting.labels[run.point] === choice.label)}));
  }).filter((group) => group.runs.length);
}

/** @return {string} What the means are over. */
function scope(results, setting, groups) {
  const runs = groups.flatMap((group) => group.runs);
  const matrices = new Set(runs.map((run) => run.matrix));
  const seeds = setting.key === 'seed' ? 1 : new Set(runs.map((run) => results.points[run.point].seed)).size;
  return (matrices.size === 1 ? results.names[[...matrices][0]] : `${matrices.size} matrices`) + (seeds > 1 ? ` and ${seeds} seeds` : '');
}

/** @return {HTMLElement} */
function curveCard(results, setting, groups, title, y, valueOf, format) {
  const values = setting.choices.map(({value}) => value);
  const x = setting.numeric ? {title: setting.key, ticks: setting.choices, log: values[0] > 0 && values[values.length - 1] / values[0] >= 16} :
    {title: setting.key, named: true};
  const dots = !state.absolute && groups.reduce((count, group) => count + group.runs.length, 0) <= MOST_DOTS;
  const rows = groups.flatMap(({series, choice, runs}) => {
    const at = {series: series.name, label: choice.label, x: setting.numeric ? choice.value : choice.label};
    const each = runs.map((run) => ({...at, y: valueOf(run, series.variant), loose: true, faint: true,
      tip: `${results.names[run.matrix]}: ${format(valueOf(run, series.variant))}`})).filter((row) => row.y > 0);
    const [low, high] = extent(each.map((row) => row.y));
    const mean = geomean(each.map((row) => row.y));
    return mean === null ? [] : [...dots && runs.length > 1 ? each : [], {...at, y: mean, ...!state.absolute && {low, high},
      tip: `${series.name}, ${setting.key} = ${choice.label}: ${format(mean)}, from ${format(low)} to ${format(high)}`}];
  });
  const names = [...new Set(rows.map((row) => row.series))];
  const one = names.length === 1;
  const meansOf = (name) => rows.filter((row) => row.series === name && !row.loose).map((row) => `${format(row.y)} at ${row.label}`).join(', ');
  const means = setting.choices.length > MOST_LISTED_MEANS ? [] : names.map((name) => `${one ? '' : name + ': '}${meansOf(name)}.`);
  const caption = `The line is the geometric mean over ${scope(results, setting, groups)}${one && means.length ? `: ${means[0]}` : '.'}` +
    (state.absolute ? '' : ' The band runs from the worst to the best.');
  const {about, settings} = results.about(groups.flatMap((group) => group.runs), setting.key, 'seed');
  const name = `${title}${one ? ` of ${rows[0].series}` : ''}${state.absolute ? '' : ` over ${results.baseline}`}, against ${setting.key}`;
  return card(name, caption, lines(rows, x, {...y, log: true}), {about: [...one ? [] : means, about].join(' '), settings});
}

/** @return {HTMLElement[]} */
function cards(results, setting, groups) {
  const of = (...rest) => curveCard(results, setting, groups, ...rest);
  if (state.absolute) {
    const amount = (measure, unit) => (run, variant) => Results.find(run, variant)[measure] * unit;
    const format = (value) => value.toPrecision(4);
    return [of('Cycles', {title: 'cycles', format: '~s'}, amount('cycles', 1), format), of('Energy', {title: 'mJ'}, amount('energy', 1e-9), format)];
  }
  return [['Speedup', 'cycles'], ['Energy saving', 'energy']].map(([title, measure]) =>
    of(title, {title: `${title.toLowerCase()} over ${results.baseline}`, mark: 1, suffix: '×'}, (run, variant) => results.gain(run, variant, measure), times));
}

/** @return {string} The commonest reasons among the runs, with their counts. */
function reasons(results, {series, runs}) {
  const counts = new Map();
  for (const run of runs) {
    const reason = results.reason(Results.find(run, series.variant));
    counts.set(reason, (counts.get(reason) || 0) + 1);
  }
  const sorted = [...counts].sort((a, b) => b[1] - a[1]);
  const rest = sorted.slice(MOST_REASONS).reduce((sum, [, count]) => sum + count, 0);
  return [...sorted.slice(0, MOST_REASONS).map(([reason, count]) => `${reason} (${count})`),
    ...rest ? [plural(rest, 'other', 'others')] : []].join('; ');
}

/** @return {HTMLElement[]} The same figures in words. */
function answer(results, setting, groups) {
  if (state.absolute || setting.key === 'seed' || groups.length > MOST_TABLE_ROWS) return [];
  const gains = ({series, runs}, measure) => runs.map((run) => results.gain(run, series.variant, measure)).filter(Boolean);
  const range = (group) => gains(group, 'cycles').length ? extent(gains(group, 'cycles')).map(times).join(' to ') : '–';
  return [plainTable([
    {title: setting.key, value: (group) => group.choice.label},
    {title: `over ${results.baseline}`, value: (group) => group.series.name},
    {title: 'speedup', value: (group) => geomean(gains(group, 'cycles')), format: times},
    {title: 'range', value: range},
    {title: 'energy saving', value: (group) => geomean(gains(group, 'energy')), format: times},
    {title: 'main reasons (runs)', value: (group) => reasons(results, group), prose: true},
  ], groups)];
}

/** @param {Results} results @return {HTMLElement[]} */
function curves(results) {
  // Seeds are a spread and not a setting, unless nothing else was swept.
  const settings = results.swept.filter(({key}) => key !== 'seed' || results.swept.length === 1);
  if (!settings.length) return [];
  // One variant alone gains nothing over itself.
  const [matrices, drawings] = [['all', ...results.names], ['gains', 'cycles and energy']];
  const drawing = view.choice('draw', drawings, drawings[Number(results.variants.length === 1)]);
  Object.assign(state, {matrix: matrices.indexOf(view.choice('matrices', matrices)), absolute: drawing !== 'gains'});
  const body = element('div', {className: 'stack'}, ...settings.flatMap((setting) => {
    const groups = groupsAlong(results, setting, state.absolute);
    const others = results.chosenText(setting.key, 'seed');
    return groups.length ? [...others ? [note(`Against ${setting.key}, at ${others}:`)] : [],
      ...answer(results, setting, groups), grid(...cards(results, setting, groups))] : [];
  }));
  return [element('h2', {}, 'Across the sweep'), controlRow(picker('matrices', matrices), picker('draw', drawings, drawing)), body];
}

module.exports = {curves};
