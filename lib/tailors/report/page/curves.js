// Time and energy against a swept setting.
const {card} = require('./chart');
const {element, picker, geomean} = require('./dom');
const {notesOfAll} = require('./notes');
const {lines} = require('./plots');
const {Results, textOf} = require('./results');

const state = {key: 0, matrix: 0};

/** @return {Object[]} */
function runsAlong(results, key) {
  const all = results.selected(key).filter((run) => state.matrix === 0 || run.matrix === state.matrix - 1);
  // Means are comparable only over the same matrices.
  const counts = new Map();
  for (const run of all) counts.set(run.matrix, (counts.get(run.matrix) || 0) + 1);
  const most = [...counts.values()].reduce((a, b) => Math.max(a, b), 0);
  return all.filter((run) => counts.get(run.matrix) === most);
}

/** @return {HTMLElement[]} */
function cards(results, key, runs) {
  const values = results.swept.get(key);
  const named = !values.every(isFinite);
  const x = {title: key, named, log: !named && values[0] > 0 && values[values.length - 1] / values[0] >= 16};
  const caption = state.matrix ? results.names[state.matrix - 1] : 'Geometric mean over the matrices that ran at every value.';
  return [['cycles', 'Cycles', 1], ['energy', 'Energy in mJ', 1e-9]].map(([measure, title, unit]) => {
    const rows = values.flatMap((value) => {
      const here = runs.filter((run) => textOf(results.points[run.point][key]) === value);
      return results.variants.map((series) => {
        const y = geomean(here.map((run) => (Results.find(run, series) || {})[measure] * unit));
        return {series, x: named ? value : Number(value), y, tip: `${series}, ${key} = ${value}: ${y && y.toPrecision(4)}`};
      });
    });
    return card(`${title} against ${key}`, caption, lines(rows, x, {title, log: true, format: unit === 1 ? '~s' : undefined}));
  });
}

/** @param {Results} results @return {HTMLElement[]} */
function curves(results) {
  const keys = [...results.swept.keys()];
  if (!keys.length) return [];
  const body = element('div', {});
  const draw = (change) => {
    Object.assign(state, change);
    const runs = runsAlong(results, keys[state.key]);
    body.replaceChildren(element('div', {className: 'grid'}, ...cards(results, keys[state.key], runs)),
        notesOfAll(results, runs));
  };
  draw({});
  return [element('h2', {}, 'Swept settings'), element('div', {className: 'controls'},
      picker('setting', keys, state.key, (key) => draw({key})),
      picker('matrices', ['all', ...results.names], state.matrix, (matrix) => draw({matrix}))), body];
}

module.exports = {curves};
