// Lays out the page, and draws it again when the user picks other settings or resizes it.
const {curves} = require('./curves');
const {detail} = require('./detail');
const {element, picker, checkbox, note, grouped, plural} = require('./dom');
const {listing} = require('./listing');
const {notesOfAll} = require('./notes');
const {overview} = require('./overview');
const {paperFigures} = require('./paper');
const {Results} = require('./results');
const {table} = require('./table');
const {tilers} = require('./tilers');

const results = new Results(JSON.parse(document.getElementById('data').textContent));
const content = element('main', {});
const notes = element('div', {});
let drawnWidth = 0;

/** @param {function(*)} change @return {function(*)} */
const andDraw = (change) => (value) => {
  change(value);
  draw();
};

/** @return {HTMLElement} */
function controls() {
  const settings = results.swept.map((setting) => {
    const labels = setting.choices.map(({label}) => label);
    return picker(setting.key, labels, labels.indexOf(setting.chosen), andDraw((i) => results.choose(setting, labels[i])));
  });
  const baseline = picker('baseline', results.variants, results.variants.indexOf(results.baseline), andDraw((i) => {
    results.hidden.delete(results.variants[i]);
    results.baseline = results.variants[i];
  }));
  const shown = results.variants.filter((variant) => variant !== results.baseline).map((variant) =>
    checkbox(variant, !results.hidden.has(variant), andDraw((on) => on ? results.hidden.delete(variant) : results.hidden.add(variant))));
  return element('div', {className: 'controls sticky'}, ...settings, baseline, ...shown);
}

/** @return {HTMLElement[]} The machine of each source at the chosen settings, and where they differ. */
function machines() {
  const points = [...new Set(results.selected().map((run) => run.point))];
  const keys = [...new Set(points.flatMap((point) => Object.keys(results.points[point])))];
  const textOf = (point, key) => `${key}=${key in results.points[point] ? results.points[point][key] : '–'}`;
  const differing = keys.filter((key) => new Set(points.map((point) => textOf(point, key))).size > 1);
  return points.map((point) => note((points.length > 1 ?
    `${[results.sources[results.point_sources[point]], ...differing.map((key) => textOf(point, key))].join(', ')}. ` : '') + results.srams[point]));
}

/** @return {HTMLElement} */
function settingsInForce() {
  return element('details', {}, element('summary', {}, 'Settings'), ...[...new Set(results.selected().map((run) => run.point))].map((point) =>
    note(results.inSource('Settings', results.point_sources[point]) + ': ' +
      Object.entries(results.points[point]).map(([key, value]) => `${key}=${value}`).join('  ·  '))));
}

function draw() {
  const scrolled = scrollY;
  drawnWidth = content.clientWidth;
  content.style.minHeight = `${content.offsetHeight}px`;
  const runs = results.runs.length ? [...paperFigures(results), controls(), ...machines(), ...curves(results), ...overview(results),
    ...detail(results), ...listing(results), settingsInForce()] : [];
  if (runs.length) notes.replaceChildren(notesOfAll(results, results.runs));
  content.replaceChildren(...runs, ...tilers(results));
  scrollTo(0, scrolled);
  setTimeout(() => content.style.removeProperty('min-height'), 500); // By then the charts have their heights.
}

/** @return {HTMLElement[]} */
function heading() {
  const counts = results.runs.length ? [plural(results.matrices.length, 'matrix', 'matrices'), plural(results.runs.length, 'run', 'runs'),
    'cycles and energy are a model\'s estimates'] : [];
  const parts = [element('h1', {}, results.title), note([`tailors ${results.version}`, ...counts].join('  ·  '))];
  if (results.missing.length) {
    parts.push(element('details', {className: 'error'}, element('summary', {}, `Incomplete: ${results.missing[0]}`),
        element('ul', {}, ...results.missing.slice(1).map((line) => element('li', {}, line)))));
  }
  if (results.errors.length) {
    parts.push(element('details', {}, element('summary', {className: 'error'}, `Errors: ${results.errors.length}`),
        table([{title: 'number', value: (row) => row.number, format: grouped}, {title: 'error', value: (row) => row.text, prose: true}],
            results.errors.map((text, i) => ({text, number: i + 1})))));
  }
  return parts;
}

document.title = `${results.title} – tailors`;
document.body.append(...heading(), notes, content);
draw();
let resizing = null;
addEventListener('resize', () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => content.clientWidth !== drawnWidth && draw(), 150);
});
