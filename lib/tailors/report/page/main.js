// Lays out the page, and draws it again when the user picks other settings.
const {curves} = require('./curves');
const {detail} = require('./detail');
const {element, picker, note, grouped} = require('./dom');
const {listing} = require('./listing');
const {notesOfAll} = require('./notes');
const {overview} = require('./overview');
const {paperFigures} = require('./paper');
const {Results, textOf} = require('./results');
const {table} = require('./table');

const data = JSON.parse(document.getElementById('data').textContent);
const results = new Results(data);
const content = element('main', {});
const notes = element('div', {});

/** @return {HTMLElement} */
function controls() {
  const settings = [...results.swept].map(([key, values]) =>
    picker(key, values, values.indexOf(textOf(results.point[key])), (i) => {
      results.choose(key, values[i]);
      draw();
    }));
  const baseline = picker('baseline', results.variants, results.variants.indexOf(results.baseline), (i) => {
    results.baseline = results.variants[i];
    draw();
  });
  return element('div', {className: 'controls sticky'}, baseline, ...settings);
}

/** @return {HTMLElement} */
function settingsInForce() {
  return element('details', {}, element('summary', {}, 'Settings'),
      note(Object.entries(results.point).map(([key, value]) => `${key}=${value}`).join('  ·  ')));
}

function draw() {
  notes.replaceChildren(notesOfAll(results, results.selected()));
  content.replaceChildren(controls(), note(data.srams[data.points.indexOf(results.point)]),
      ...overview(results), ...curves(results), ...detail(results), ...listing(results), settingsInForce());
}

/** @return {HTMLElement[]} */
function heading() {
  const parts = [element('h1', {}, data.title),
    note(`tailors ${data.version}  ·  matrices: ${grouped(data.matrices.length)}  ·  ` +
      `settings: ${grouped(data.points.length)}  ·  cycles and energy are a model's estimates`)];
  if (data.errors.length) {
    parts.push(element('details', {}, element('summary', {className: 'error'}, `Errors: ${data.errors.length}`),
        table([{title: 'number', value: (row) => row.number, format: grouped}, {title: 'error', value: (row) => row.text}],
            data.errors.map((text, i) => ({text, number: i + 1})))));
  }
  return parts;
}

document.title = `${data.title} – tailors`;
document.body.append(...heading(), notes, ...paperFigures(data.paper, results), content);
draw();
