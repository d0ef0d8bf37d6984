// The few kinds of chart that the page has. Each function gives what card() takes: a function from a
// size to a Vega specification.
const {numbers} = require('./axes');

const SPARE_COLOURS = ['#228833', '#aa3377', '#66ccee', '#ccbb44', '#332288', '#cc3311', '#44aa99', '#882255'];
const PART_COLOURS = ['#4477aa', '#66ccee', '#ccbb44', '#aa3377', '#228833', '#999999', '#ee7733'];
// A series keeps its colour from chart to chart.
const colours = new Map([['naive', '#999999'], ['prescient', '#4477aa'], ['overbooked', '#ee7733'],
  ['dense', '#999999'], ['swiftiles', '#ee7733'], ['ours', '#4477aa'], ['published', '#cc3311'], ['published mean', '#cc3311'],
  ['P', '#4477aa'], ['P, published', '#b0c8e0'], ['OB', '#ee7733'], ['OB, published', '#f8c9ad'],
  ['extensor', '#999999'], ['extensor-p', '#4477aa'], ['extensor-ob', '#ee7733'], ['drt', '#ccbb44'], ['gamma', '#228833'],
  ['matraptor', '#66ccee'], ['outerspace', '#aa3377'], ['sparch', '#332288']]);
const COLOUR = {scale: 'colour', field: 'series'};
const INK = {value: '#1c2430'};
const TOOLTIP = {field: 'tip'};

/**
 * @param {string[]} series The names of one chart's series.
 * @return {string[]} Their colours. A new series takes the least used spare colour, and avoids above all those in this
 *     chart.
 */
function coloursOf(series) {
  for (const name of series.filter((each) => !colours.has(each))) {
    const uses = (colour) => [...colours].reduce((sum, [other, its]) => sum + (its !== colour ? 0 : series.includes(other) ? 100 : 1), 0);
    colours.set(name, SPARE_COLOURS.reduce((best, colour) => uses(colour) < uses(best) ? colour : best));
  }
  return series.map((name) => colours.get(name));
}

/** @param {Object[]} rows @param {Object} size @param {Object} spec @param {?string[]} range @return {Object} With colours and a legend. */
function withSeries(rows, {width, font}, spec, range) {
  const series = [...new Set(rows.map((row) => row.series))];
  const longest = series.reduce((most, name) => Math.max(most, name.length), 1);
  return {
    ...spec,
    // A legend starts where the plot does. One with long names would run off the edge, so it ends there instead.
    config: {legend: {layout: {top: {anchor: font * (0.6 * longest + 2) > 0.5 * width ? 'end' : 'start'}}}},
    data: [{name: 'rows', values: rows}, ...spec.data || []],
    scales: [...spec.scales, {name: 'colour', type: 'ordinal', domain: series, range: range || coloursOf(series)}],
    legends: series.length > 1 ? [{fill: 'colour', columns: Math.max(1, Math.floor(0.62 * width / (font * (0.5 * longest + 2.5))))}] : [],
  };
}

/** @param {Object[]} rows @param {number} step The height of a label's band. @return {Object} Labels down the left side. */
function bands(rows, step, title) {
  const domain = [...new Set(rows.map((row) => row.label))];
  return {height: Math.max(2, domain.length) * step, scale: {name: 'y', type: 'band', range: 'height', padding: 0.2, domain},
    axis: {scale: 'y', orient: 'left', ticks: false, labelPadding: 4, title}};
}

/**
 * Bars side by side, from 1 on a logarithmic axis and from 0 otherwise.
 * @param {{label: string, series: string, value: number, tip: string, text: ?string}[]} all
 * @param {Object} x
 * @param {?string} title What the labels are.
 */
const bars = (all, x, title) => (size) => {
  const rows = all.filter((row) => row.value !== null && (!x.log || row.value > 0));
  const count = new Set(rows.map((row) => row.series)).size;
  const y = bands(rows, size.font * Math.max(1.5, 0.7 * count + 0.4), title);
  const values = numbers('x', rows.map((row) => row.value), x, {...size, width: 0.7 * size.width});
  const band = {scale: 'y', field: 'label', offset: {scale: 'within', field: 'series'}};
  return withSeries(rows, size, {
    height: y.height,
    scales: [y.scale, values.scale,
      {name: 'within', type: 'band', domain: {data: 'rows', field: 'series'}, range: [0, {signal: 'bandwidth("y")'}]}],
    axes: [y.axis, values.axis],
    marks: [{type: 'rect', from: {data: 'rows'}, encode: {update: {
      y: band, height: {scale: 'within', band: 1}, x: {scale: 'x', field: 'value'},
      x2: {scale: 'x', value: x.log ? 1 : 0}, fill: COLOUR, tooltip: TOOLTIP,
    }}}, ...values.marks, ...count > 1 ? [] : [{type: 'text', from: {data: 'rows'}, encode: {update: {
      y: {scale: 'y', field: 'label', band: 0.5}, x: {signal: `scale('x', max(datum.value, ${x.log ? 1 : 0})) + 3`},
      baseline: {value: 'middle'}, text: {field: 'text'}, fill: {value: '#3c4654'},
    }}}]],
  });
};

/**
 * Upright bars in groups, from 1 on a logarithmic axis, each with a whisker from its `low` to its `high`.
 * @param {{label: string, series: string, value: number, low: number, high: number, tip: string}[]} rows
 * @param {Object} y
 */
const uprightBars = (rows, y) => (size) => {
  const values = numbers('y', rows.flatMap((row) => [row.low, row.high]), y, size);
  const band = {scale: 'x', field: 'label', offset: {scale: 'within', field: 'series'}};
  const middle = {...band, offset: {...band.offset, band: 0.5}};
  return withSeries(rows, size, {
    height: 1.2 * size.height,
    scales: [{name: 'x', type: 'band', range: 'width', padding: 0.16, domain: [...new Set(rows.map((row) => row.label))]}, values.scale,
      {name: 'within', type: 'band', domain: [...new Set(rows.map((row) => row.series))], range: [0, {signal: 'bandwidth("x")'}]}],
    axes: [{scale: 'x', orient: 'bottom', ticks: false, labelPadding: 4, labelAngle: size.width < 50 * size.font ? -90 : -35,
      labelAlign: 'right', labelBaseline: 'middle'}, values.axis],
    marks: [
      {type: 'rect', from: {data: 'rows'}, encode: {update: {x: band, width: {scale: 'within', band: 1},
        y: {scale: 'y', field: 'value'}, y2: {scale: 'y', value: 1}, fill: COLOUR, tooltip: TOOLTIP}}},
      {type: 'rule', from: {data: 'rows'}, encode: {update: {x: middle, y: {scale: 'y', field: 'low'}, y2: {scale: 'y', field: 'high'}, stroke: INK}}},
      ...values.marks],
  });
};

/**
 * Bars stacked by series.
 * @param {{label: string, series: string, value: number, tip: string}[]} parts
 * @param {Object} x
 * @param {string} title What the labels are.
 * @param {{label: string, value: number, tip: string}[]} ticks Marks across some of the bars.
 * @param {{label: string, low: number, high: number, text: string}[]} ends The intervals of the totals, and words after them.
 */
const stacks = (parts, x, title, ticks = [], ends = []) => (size) => {
  const totals = new Map();
  const rows = parts.map((part) => {
    const from = totals.get(part.label) || 0;
    totals.set(part.label, from + part.value);
    return {...part, from, to: from + part.value};
  });
  const y = bands(rows, size.font * (totals.size > 4 ? 1.9 : 3.2), title);
  const values = numbers('x', [...totals.values(), ...ticks.map((tick) => tick.value), ...ends.map((end) => 1.15 * end.high)], x,
      {...size, width: 0.7 * size.width});
  const middle = {scale: 'y', field: 'label', band: 0.5};
  const band = {y: {scale: 'y', field: 'label'}, height: {scale: 'y', band: 1}, tooltip: TOOLTIP};
  return withSeries(rows, size, {
    height: y.height, data: [{name: 'ticks', values: ticks}, {name: 'ends', values: ends}], scales: [y.scale, values.scale], axes: [y.axis, values.axis],
    marks: [
      {type: 'rect', from: {data: 'rows'}, encode: {update: {...band, x: {scale: 'x', field: 'from'}, x2: {scale: 'x', field: 'to'}, fill: COLOUR}}},
      {type: 'rect', from: {data: 'ticks'}, encode: {update: {...band, xc: {scale: 'x', field: 'value'}, width: {value: 2.5}, fill: INK}}},
      {type: 'rule', from: {data: 'ends'}, encode: {update: {y: middle, x: {scale: 'x', field: 'low'}, x2: {scale: 'x', field: 'high'},
        stroke: INK, strokeWidth: {value: 1.5}}}},
      {type: 'text', from: {data: 'ends'}, encode: {update: {y: middle, x: {scale: 'x', field: 'high', offset: 3}, baseline: {value: 'middle'},
        text: {field: 'text'}, fill: INK}}}],
  }, PART_COLOURS);
};

/** @param {Object} x @param {Object[]} rows @param {Object} size @return {Object} The x scale and axis, as numbers() gives them. */
function across(x, rows, size) {
  if (!x.named && !x.ticks) return numbers('x', rows.map((row) => row.x), x, size);
  const axis = {scale: 'x', orient: 'bottom', title: x.title, labelOverlap: 'greedy', labelSeparation: 6};
  if (x.named) {
    return {scale: {name: 'x', type: 'point', range: 'width', padding: 0.3, domain: [...new Set(rows.map((row) => row.x))]}, axis, marks: []};
  }
  // The swept values, each under its own label.
  const values = x.ticks.map((tick) => tick.value);
  return {
    scale: {name: 'x', type: x.log ? 'log' : 'linear', range: 'width', zero: false, padding: 2.5 * size.font, domain: [values[0], values[values.length - 1]]},
    labels: {name: 'labels', type: 'ordinal', domain: values, range: x.ticks.map((tick) => tick.label)},
    axis: {...axis, values, tickCount: 1000, encode: {labels: {update: {text: {scale: 'labels', field: 'value'}}}}},
    marks: [],
  };
}

/**
 * Lines through the rows of each series, in their order. A row with a `tip` gets a dot, which is small and
 * pale if the row is `faint`. A `loose` row is not joined to the line. A row's `text` stands beside its dot.
 * A row's `low` and `high` bound a band around its line.
 * An x axis that is `named` takes labels instead of numbers, and one with `ticks` has a label for each.
 * @param {{x: (number|string), y: number, series: string, tip: ?string, loose: ?boolean, faint: ?boolean}[]} all
 * @param {Object} x
 * @param {Object} y
 */
const lines = (all, x, y) => (size) => {
  const rows = all.filter((row) => row.y !== null && (!y.log || row.y > 0) && (!x.log || row.x > 0));
  const banded = rows.filter((row) => row.low > 0);
  const [first, second] = [across(x, rows, size),
    numbers('y', [...rows.map((row) => row.y), ...banded.flatMap((row) => [row.low, row.high])], y, size)];
  const at = {x: {scale: 'x', field: 'x'}, y: {scale: 'y', field: 'y'}};
  const bySeries = (data, mark) => ({type: 'group', from: {facet: {name: 'one', data, groupby: 'series'}}, marks: [{...mark, from: {data: 'one'}}]});
  return withSeries(rows, size, {
    data: [{name: 'joined', values: rows.filter((row) => !row.loose)}, {name: 'banded', values: banded},
      {name: 'dots', values: rows.filter((row) => row.tip)}, {name: 'named', values: rows.filter((row) => row.text)}],
    scales: [first.scale, second.scale, ...first.labels ? [first.labels] : []],
    axes: [first.axis, second.axis],
    marks: [
      bySeries('banded', {type: 'area', encode: {update: {x: at.x, y: {scale: 'y', field: 'low'}, y2: {scale: 'y', field: 'high'},
        fill: COLOUR, fillOpacity: {value: 0.13}}}}),
      ...first.marks, ...second.marks,
      bySeries('joined', {type: 'line', encode: {update: {...at, stroke: COLOUR, strokeWidth: {value: size.font / 5.5}}}}),
      {type: 'symbol', from: {data: 'dots'}, encode: {update: {...at, fill: COLOUR, tooltip: TOOLTIP,
        size: {signal: `(datum.faint ? 0.2 : 0.45) * ${size.font ** 2}`}, fillOpacity: {signal: 'datum.faint ? 0.45 : 1'}}}},
      {type: 'text', from: {data: 'named'}, encode: {update: {...at, text: {field: 'text'}, dx: {value: 0.5 * size.font},
        baseline: {value: 'middle'}, fill: INK}}}],
  });
};

/**
 * The outline of a histogram, as rows for lines().
 * @param {string} series
 * @param {number[]} edges
 * @param {number[]} tiles
 * @return {Object[]}
 */
function outline(series, edges, tiles) {
  const total = tiles.reduce((a, b) => a + b, 0);
  const share = (bin) => (tiles[bin] || 0) / total;
  return edges.flatMap((x, bin) => [{series, x, y: share(bin - 1)}, {series, x, y: share(bin)}]);
}

module.exports = {bars, uprightBars, stacks, lines, outline};
