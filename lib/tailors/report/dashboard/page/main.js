// The page of `tailors report`.
const {Baseline} = require('./baseline');
const {picker, checkbox, fold, topRow} = require('./controls');
const {curves} = require('./curves');
const {detail} = require('./detail');
const {element, note, grouped, plural} = require('./dom');
const {show, pageData} = require('./frame');
const {listing} = require('./listing');
const {notesOfAll} = require('./notes');
const {overview} = require('./overview');
const {paperFigures} = require('./paper');
const {Results} = require('./results');
const {table} = require('./table');
const {tilers} = require('./tilers');

const results = new Results(pageData());

/** @return {HTMLElement} */
function controls() {
  const settings = results.swept.map((setting) =>
    picker(setting.key, setting.choices.map(({label}) => label), setting.chosen, (label) => results.choose(setting, label)));
  const shown = results.variants.filter((variant) => variant !== results.baseline.variant).map((variant) =>
    checkbox(`show.${variant}`, variant, !results.hidden.has(variant)));
  return topRow(...settings, picker('baseline', Baseline.choices(results).map(({name}) => name), results.baseline.name), ...shown);
}

/** @return {HTMLElement[]} The machine of each source at the chosen settings, and where they differ. */
function machines() {
  return results.differences().map(({point, settings}) =>
    note((results.several ? `${[results.sources[results.point_sources[point]], ...settings].join(', ')}. ` : '') + results.srams[point]));
}

/** @return {HTMLElement[]} With several sweeps, a sentence on whether they share a baseline. */
function whatGainsAreOver() {
  const {name, variant, source} = results.baseline;
  if (!results.several) return [];
  return [element('p', {className: 'baseline'}, source !== null ? `Every gain is over one baseline, ${name}.` :
    `Each gain is over its own sweep's ${variant}, so a larger gain need not mean less time or energy than another sweep's. ` +
    `To compare the sweeps, choose one sweep's variant as the baseline.`)];
}

/** @return {HTMLElement} */
function settingsInForce() {
  return fold('settings', 'Settings', () => [...new Set(results.selected().map((run) => run.point))].map((point) =>
    note(results.inSource('Settings', results.point_sources[point]) + ': ' +
      Object.entries(results.points[point]).map(([key, value]) => `${key}=${value}`).join('  ·  '))));
}

/** @return {HTMLElement[]} */
function heading() {
  const counts = results.runs.length ? [plural(results.matrices.length, 'matrix', 'matrices'), plural(results.runs.length, 'run', 'runs'),
    'cycles and energy are a model\'s estimates'] : [];
  const parts = [note([`tailors ${results.version}`, ...counts].join('  ·  '))];
  if (results.missing.length) {
    parts.push(fold('missing', `Incomplete: ${results.missing[0]}`,
        () => [element('ul', {className: 'error'}, ...results.missing.slice(1).map((line) => element('li', {}, line)))], 'error'));
  }
  if (results.errors.length) {
    parts.push(fold('errors', `Errors: ${results.errors.length}`, () => [table('errors',
        [{title: 'number', value: (row) => row.number, format: grouped}, {title: 'error', value: (row) => row.text, prose: true}],
        results.errors.map((text, i) => ({text, number: i + 1})))], 'error'));
  }
  return parts;
}

show(results.title, () => {
  if (!results.runs.length) return [...heading(), ...tilers(results)];
  results.readView();
  return [...heading(), notesOfAll(results, results.runs), ...paperFigures(results), controls(), ...machines(), ...whatGainsAreOver(),
    ...curves(results), ...overview(results), ...detail(results), ...listing(results), settingsInForce(), ...tilers(results)];
});
