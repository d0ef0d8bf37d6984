// The page of `tailors compare`.
const {extent} = require('./axes');
const {picker, checkbox, topRow} = require('./controls');
const {speedups, breakdowns} = require('./design_charts');
const {Designs, ratio} = require('./designs');
const {element, named, note, bytes, grouped, times, timesRange} = require('./dom');
const {show, pageData} = require('./frame');
const {list} = require('./notes');
const {pareto} = require('./pareto');
const {table} = require('./table');
const view = require('./view');

const data = pageData();
const passes = (tax) => tax.toFixed(1);
const interval = (speedup) => speedup && speedup.low < speedup.high ? timesRange(speedup.low, speedup.high) : '–';

/** @param {Designs} designs @return {HTMLElement} */
function controls(designs) {
  const names = designs.all.map(({name}) => name);
  return topRow(...designs.axes.map(({key, choices, chosen}) => picker(key, choices, chosen)), picker('baseline', names, designs.baseline),
      ...names.filter((name) => name !== designs.baseline).map((name) => checkbox(`show.${name}`, name, view.flag(`show.${name}`, true))));
}

/** @return {HTMLElement[]} What the results lack. */
function gaps() {
  const lines = [...data.missing, ...data.machines_left_out, ...data.left_out.map(({reason}) => `Left out of every mean: ${reason}`)];
  return lines.length ? [named('gaps', list(lines))] : [];
}

/** @param {Designs} designs @return {HTMLElement[]} */
function summary(designs) {
  const rows = designs.shown.map((design) => ({...design, mean: designs.meanSpeedup(design.name)}));
  const free = {title: 'with free intersection', value: ({name}) => designs.meanSpeedup(name, true).value, format: times};
  return [note(`Estimates against ${designs.baseline}, over ${designs.scope()}. Speedups and savings are geometric means. ` +
      'Wins are the matrices on which a design is faster, beyond its interval. The tax is preprocessing, as the median number of ' +
      'passes over both operands, and is not in the cycles.' + (!designs.mayBeFree ? '' :
        ' Inner products pay for skip-ahead intersection. Matching whole tiles is free, which favours small PE tiles; ' +
        'tiles that span K pay for every pair of rows.')),
  table('designs', [
    {title: 'design', value: ({name}) => name, tip: ({description}) => description, pinned: true},
    {title: 'speedup', value: ({mean}) => mean.value, format: times},
    {title: '95% interval', value: ({mean}) => interval(mean)},
    {title: 'median', value: ({mean}) => mean.median, format: times},
    {title: 'range', value: ({mean}) => extent(mean.each).map(times).join(' to ')},
    {title: 'wins', value: ({name, mean}) => name === designs.baseline ? null : mean.wins, format: grouped},
    ...designs.mayBeFree ? [free] : [],
    {title: 'energy saving', value: ({name}) => designs.saving(name, 'energy_pj'), format: times},
    {title: 'traffic saving', value: ({name}) => designs.saving(name, 'dram_bytes'), format: times},
    {title: 'tax', value: (design) => design.median_tax_passes, format: passes},
    {title: 'area, mm²', value: (design) => design.area_mm2, format: String}], rows)];
}

/** @param {Designs} designs @return {HTMLElement[]} */
function terms(designs) {
  const about = (design) => [element('h3', {}, design.name), note(`${design.description}.`), list([
    `Uncharged: ${design.uncharged.join('; ') || 'nothing more'}.`,
    ...design.notes.map(({text, code, matrices}) => `${text} (${code}; matrices: ${grouped(matrices)}).`)])];
  return [element('h2', {}, 'The designs, and what is still uncharged'), named('terms', element('section', {className: 'card'},
      list([`Uncharged for all: ${data.uncharged.join('; ')}.`]), ...designs.shown.flatMap(about)))];
}

/** @param {Designs} designs @return {HTMLElement} */
function results(designs) {
  const speedupOf = (row) => designs.speedup(row.matrix, row.design);
  const baselineOf = (row) => designs.row(row.matrix, designs.baseline);
  return table('results', [
    {title: 'matrix', value: (row) => row.matrix + (row.synthetic ? ' (synthetic)' : ''), pinned: true},
    {title: 'design', value: (row) => row.design, pinned: true},
    {title: 'cycles', value: (row) => row.cycles, format: grouped},
    {title: 'speedup', value: (row) => speedupOf(row) && speedupOf(row).value, format: times},
    {title: '95% interval', value: (row) => interval(speedupOf(row))},
    {title: 'cycles with free intersection', value: (row) => row.free_intersection && row.free_intersection.cycles, format: grouped},
    {title: 'energy, mJ', value: (row) => row.energy_pj / 1e9, format: (value) => value.toPrecision(4)},
    {title: 'energy saving', value: (row) => baselineOf(row) && ratio(baselineOf(row).energy_pj, row.energy_pj), format: times},
    {title: 'DRAM traffic', value: (row) => row.dram_bytes, format: bytes},
    {title: 'of that, padding', value: (row) => row.burst_padding_bytes, format: bytes},
    {title: 'tax', value: (row) => row.tax_passes, format: passes},
    {title: 'notes', value: (row) => row.notes.join(', ')}], designs.rows.filter((row) => designs.shown.some(({name}) => name === row.design)));
}

show(data.title, () => {
  if (!data.designs.length) return [note('No matrix has the results of all the designs yet.'), ...gaps()];
  const designs = new Designs(data);
  return [note(data.points[designs.point].machine), ...gaps(), controls(designs), ...summary(designs), ...speedups(designs),
    ...breakdowns(designs), ...pareto(designs), ...terms(designs), element('h2', {}, 'Results'), results(designs),
    note(`tailors ${data.version}, model version ${data.model_version}.`)];
});
