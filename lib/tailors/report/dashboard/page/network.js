// The page of `tailors network`. Its data is that of schemas/network.schema.json, without the runs.
const {card, grid} = require('./chart');
const {picker, row: controlRow, topRow} = require('./controls');
const {ENERGY} = require('./design_charts');
const {chooseMachine, labelOf, ratio} = require('./designs');
const {element, named, note, bytes, duration, grouped, percent, plural, times, timesRange} = require('./dom');
const {show, pageData} = require('./frame');
const {list} = require('./notes');
const {bars, lines, stacks} = require('./plots');
const {table} = require('./table');
const view = require('./view');

const MOST_BARS = 64;
const MOST_LETTERS = 24; // A longer label keeps its end, which is where layers' names differ.
const MEASURES = {
  time: {title: 'time, µs', of: (row) => row.seconds * 1e6},
  energy: {title: 'energy, µJ', of: (row) => row.energy_pj / 1e6},
  traffic: {title: 'DRAM traffic, MiB', of: (row) => row.dram_bytes / 2 ** 20},
};

const data = pageData();
const fourDigits = (value) => value >= 1000 ? grouped(value) : value.toPrecision(4);
const tailOf = (name) => name.length > MOST_LETTERS ? '…' + name.slice(-MOST_LETTERS) : name;
const nameOf = (row) => row.layer + (row.synthetic ? ' (synthetic)' : '');

/** @return {Object} The network on the machine that the user has chosen. */
function chosen() {
  const {axes, point} = chooseMachine(data);
  const here = (each) => each.point === point;
  const totals = data.totals.filter(here);
  const baseline = view.choice('baseline', totals.map(({variant}) => variant), totals[0].baseline);
  const machine = data.points[point];
  const codes = [...new Set(totals.flatMap((total) => total.notes))];
  const settings = labelOf(machine);
  const about = `${data.name}. ${settings ? settings + '. ' : ''}Estimates, with the layers run one after another through DRAM.` +
    (codes.length ? ` Notes: ${codes.join(', ')}.` : '') + (totals[0].complete ? '' : ' Some layers are left out.');
  return {axes, machine, totals, best: data.best_per_layer.filter(here), rows: data.rows.filter(here),
    baseline: totals.find(({variant}) => variant === baseline), kind: totals[0].design ? 'design' : 'variant', card: {about, settings}};
}

/** @return {HTMLElement[]} What the totals lack. */
function gaps() {
  const sentences = [...data.missing, ...data.left_out.map(({layer, reason}) => `Left out of the totals: ${layer}: ${reason}`)];
  return sentences.length ? [named('gaps', element('section', {className: 'error'}, list(sentences)))] : [];
}

/** @param {Object} network @return {HTMLElement[]} */
function totalsTable({totals, best, baseline, kind}) {
  // As in report/network/network_builder.cc.
  const interval = ({cycles_interval_95: [low, high]}) => {
    const [baseLow, baseHigh] = baseline.cycles_interval_95;
    const isExact = (low === high && baseLow === baseHigh) || (low === baseLow && high === baseHigh);
    return isExact ? '–' : timesRange(ratio(baseLow, high), ratio(baseHigh, low));
  };
  const free = {title: 'cycles with free intersection', value: (total) => total.cycles_with_free_intersection, format: grouped};
  const [{layers, multiplies, complete}] = totals;
  return [element('h2', {}, complete ? 'Totals' : 'Incomplete totals'),
    note(`Estimates over ${plural(layers, 'layer', 'layers')} and ${grouped(multiplies)} multiplies, against ${baseline.variant}.`),
    table('totals', [
      {title: kind, value: (total) => total.variant, pinned: true},
      {title: 'cycles', value: (total) => total.cycles, format: grouped},
      {title: 'time', value: (total) => total.seconds, format: duration},
      {title: 'speedup', value: (total) => ratio(baseline.cycles, total.cycles), format: times},
      {title: '95% interval', value: interval},
      {title: 'energy, mJ', value: (total) => total.energy_pj / 1e9, format: fourDigits},
      {title: 'energy saving', value: (total) => ratio(baseline.energy_pj, total.energy_pj), format: times},
      {title: 'DRAM traffic', value: (total) => total.dram_bytes, format: bytes},
      ...totals.some(free.value) ? [free] : [],
      {title: 'notes', value: (total) => total.notes.join(', ')}], [...totals, ...best])];
}

/** @param {Object} network @return {HTMLElement} One figure of each total, by part. */
function byPart({totals, card: options}, title, axis, scale, key, names, parts) {
  const used = Object.keys(names).filter((part) => totals.some((total) => total[parts][part] > 0));
  const pieces = totals.flatMap((total) => used.map((part) => ({label: total.variant, series: names[part], value: scale * total[parts][part],
    tip: `${total.variant}, ${names[part]}: ${percent(ratio(total[parts][part], total[key]))}`})));
  const ends = totals.map(({variant, [key]: value, [`${key}_interval_95`]: [low, high]}) =>
    ({label: variant, low: scale * low, high: scale * high, text: fourDigits(scale * value)}));
  return card(title, 'Of the whole network, with 95% intervals.', stacks(pieces, {title: axis}, null, [], ends), options);
}

/** @param {Object} network @return {HTMLElement[]} */
function byLayer({rows, card: options}) {
  const name = view.choice('measure', Object.keys(MEASURES));
  const {title, of} = MEASURES[name];
  const places = new Map([...new Set(rows.map((row) => row.layer))].map((layer, place) => [layer, place + 1]));
  const marks = rows.map((row) => {
    const value = of(row) * row.repeat;
    return {label: `${places.get(row.layer)}. ${tailOf(row.layer)}` + (row.repeat > 1 ? ` ×${row.repeat}` : ''), series: row.variant,
      value, x: places.get(row.layer), y: value,
      text: fourDigits(value), tip: `${nameOf(row)}, ${row.variant}: ${fourDigits(value)}`};
  });
  const draw = places.size > MOST_BARS ? lines(marks, {title: 'layer, in the order of the input'}, {title}) : bars(marks, {title}, null);
  return [element('h2', {}, 'Layers'), controlRow(picker('measure', Object.keys(MEASURES))),
    grid(card(`The ${name} of each layer`, 'With all its repeats.', draw, {...options, wide: true}))];
}

/** @param {Object} network @return {HTMLElement[]} */
function layersTable({rows, kind}) {
  return [note('Figures are of one run of a layer. Tiles are M × K × N.'), table('layers', [
    {title: 'layer', value: nameOf, pinned: true},
    {title: kind, value: (row) => row.variant, pinned: true},
    {title: 'fastest', value: (row) => row.fastest ? 'fastest' : ''},
    {title: 'repeat', value: (row) => row.repeat, format: grouped},
    {title: 'M × K × N', value: ({m, k, n}) => `${m} × ${k} × ${n}`},
    {title: 'groups', value: (row) => row.groups, format: grouped},
    {title: 'density', value: ({m, k, nonzeros}) => ratio(nonzeros, m * k), format: percent},
    {title: 'B', value: (row) => row.b},
    {title: 'cycles', value: (row) => row.cycles, format: grouped},
    {title: 'energy, µJ', value: MEASURES.energy.of, format: fourDigits},
    {title: 'DRAM traffic', value: (row) => row.dram_bytes, format: bytes},
    {title: 'GLB tile', value: (row) => row.tiles.glb.join(' × ')},
    {title: 'PE tile', value: (row) => row.tiles.pe.join(' × ')},
    {title: 'notes', value: (row) => [...row.counted ? [] : ['not in the totals'], ...row.notes].join(', ')}], rows)];
}

/** @param {Object} network @return {HTMLElement} The assumptions, the notes and what was passed over. */
function qualifications({machine}) {
  const byText = new Map();
  for (const each of machine.notes) byText.set(each.text, [...byText.get(each.text) || [], each]);
  const notes = [...byText].map(([text, all]) => `${all[0].variant ? all.map(({variant}) => variant).join(', ') + ': ' : ''}${text} ` +
    `(${all[0].code}; ${plural(Math.max(...all.map(({matrices}) => matrices)), 'layer', 'layers')})`);
  const passed = data.passed_over.map(({source, reason, names}) =>
    `${source}: passed over ${grouped(names.length)} as ${reason} (${names.slice(0, 3).join(', ')}${names.length > 3 ? ', …' : ''})`);
  return named('notes', list([...data.assumptions, ...notes, ...passed].map((sentence) => sentence + '.')));
}

show(data.title, () => {
  if (!data.totals.length) return [note('No layer has every result yet.'), ...gaps()];
  const network = chosen();
  return [note(network.machine.machine), ...gaps(),
    topRow(...network.axes.map(({key, choices, chosen: label}) => picker(key, choices, label)),
        picker('baseline', network.totals.map(({variant}) => variant), network.baseline.variant)),
    ...totalsTable(network), qualifications(network),
    grid(byPart(network, 'Time by part', 'thousands of cycles', 1e-3, 'cycles', data.activities, 'cycles_spent'),
        byPart(network, 'Energy by part', MEASURES.energy.title, 1e-6, 'energy_pj', ENERGY, 'energy_pj_by')),
    ...byLayer(network), ...layersTable(network), note(`tailors ${data.version}, model version ${data.model_version}.`)];
});
