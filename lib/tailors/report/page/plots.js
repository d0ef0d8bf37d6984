// Vega specifications for the few kinds of chart that the page has.

const COLOURS = ['#4477aa', '#ee7733', '#228833', '#aa3377', '#66ccee', '#ccbb44', '#cc3311', '#999999'];
// The paper's variants keep their colours from chart to chart.
const OWN_COLOURS = new Map([['naive', '#999999'], ['prescient', '#4477aa'], ['overbooked', '#ee7733'],
  ['P', '#4477aa'], ['P, published', '#b0c8e0'], ['OB', '#ee7733'], ['OB, published', '#f8c9ad']]);
const COLOUR = {scale: 'colour', field: 'series'};
const TOOLTIP = {field: 'tip'};

/** @param {Object[]} rows @param {Object} spec @return {Object} With data, colours and a legend. */
function withSeries(rows, spec) {
  const series = [...new Set(rows.map((row) => row.series))];
  const own = (name) => OWN_COLOURS.get(name.replace(/ \(geomean .*/, ''));
  const spare = COLOURS.filter((colour) => !series.map(own).includes(colour));
  const range = series.map((name) => own(name) || spare.shift() || '#555');
  return {
    ...spec,
    data: [{name: 'rows', values: rows}],
    scales: [...spec.scales, {name: 'colour', type: 'ordinal', domain: series, range}],
    legends: series.length > 1 ? [{fill: 'colour', columns: 6}] : [],
  };
}

/** @param {string} name @param {number[]} values @param {Object} axis @return {Object} */
function numberScale(name, values, axis) {
  const all = values.concat(axis.mark === undefined ? [] : [axis.mark]);
  const low = all.reduce((a, b) => Math.min(a, b), Infinity);
  const high = all.reduce((a, b) => Math.max(a, b), -Infinity);
  const range = name === 'x' ? 'width' : 'height';
  if (axis.log) {
    return {name, range, type: 'log', domain: all.length ? [low / 1.15, high * 1.15] : [1, 10]};
  }
  return {name, range, type: 'linear', nice: true, zero: true, domain: [0, high > 0 ? high : 1]};
}

/** @param {string} scale @param {Object} axis @return {Object} */
function numberAxis(scale, axis) {
  return {scale, orient: scale === 'x' ? 'bottom' : 'left', title: axis.title, grid: true,
    tickCount: 6, format: axis.format || (axis.log ? ',' : ',~f'), labelOverlap: true, labelSeparation: 6};
}

/** @param {string} scale @param {Object} axis @return {Object[]} A dashed line at `axis.mark`. */
function reference(scale, axis) {
  if (axis.mark === undefined) return [];
  const [other, size] = scale === 'x' ? ['y', 'height'] : ['x', 'width'];
  const at = {[scale]: {scale, value: axis.mark}, [other]: {value: 0}};
  const red = {value: '#cc3311'};
  return [
    {type: 'rule', encode: {enter: {...at, [other + '2']: {signal: size}, stroke: red,
      strokeDash: {value: [4, 3]}}}},
    {type: 'text', encode: {enter: {...at, text: {value: axis.markLabel || ''}, fill: red,
      align: {value: scale === 'x' ? 'right' : 'left'}, dx: {value: scale === 'x' ? -4 : 4},
      dy: {value: scale === 'x' ? 10 : -4}}}},
  ];
}

/** @param {Object[]} rows @return {Object} The scale and axis of labelled groups along x. */
function groups(rows) {
  const domain = [...new Set(rows.map((row) => row.label))];
  return {
    scale: {name: 'x', type: 'band', range: 'width', padding: 0.2, domain},
    axis: {scale: 'x', orient: 'bottom', ...domain.length > 4 && {labelAngle: -40, labelAlign: 'right'}},
  };
}

/**
 * Bars side by side, from 1 on a logarithmic axis and from 0 otherwise.
 * @param {{label: string, series: string, value: number, tip: string}[]} all
 * @param {Object} y
 * @return {Object}
 */
function bars(all, y) {
  const rows = all.filter((row) => row.value !== null && (!y.log || row.value > 0));
  const {scale, axis} = groups(rows);
  return withSeries(rows, {
    scales: [scale, numberScale('y', rows.map((row) => row.value), y),
      {name: 'within', type: 'band', domain: {data: 'rows', field: 'series'},
        range: [0, {signal: 'bandwidth("x")'}]}],
    axes: [axis, numberAxis('y', y)],
    marks: [{type: 'rect', from: {data: 'rows'}, encode: {enter: {
      x: {scale: 'x', field: 'label', offset: {scale: 'within', field: 'series'}},
      width: {scale: 'within', band: 1}, y: {scale: 'y', field: 'value'},
      y2: {scale: 'y', value: y.log ? 1 : 0}, fill: COLOUR, tooltip: TOOLTIP,
    }}}, ...reference('y', y)],
  });
}

/**
 * Bars stacked by series.
 * @param {{label: string, series: string, value: number, tip: string}[]} parts
 * @param {Object} y
 * @return {Object}
 */
function stacks(parts, y) {
  const totals = new Map();
  const rows = parts.map((part) => {
    const from = totals.get(part.label) || 0;
    totals.set(part.label, from + part.value);
    return {...part, from, to: from + part.value};
  });
  const {scale, axis} = groups(rows);
  return withSeries(rows, {
    scales: [scale, numberScale('y', [...totals.values()], y)],
    axes: [axis, numberAxis('y', y)],
    marks: [{type: 'rect', from: {data: 'rows'}, encode: {enter: {
      x: {scale: 'x', field: 'label'}, width: {scale: 'x', band: 1}, y: {scale: 'y', field: 'from'},
      y2: {scale: 'y', field: 'to'}, fill: COLOUR, tooltip: TOOLTIP,
    }}}],
  });
}

/**
 * Lines through the rows of each series, in their order. Rows with a `tip` get a dot; rows that
 * are `loose` are not joined. An x axis that is `named` takes labels instead of numbers.
 * @param {{x: (number|string), y: number, series: string, tip: ?string, loose: ?boolean}[]} all
 * @param {Object} x
 * @param {Object} y
 * @return {Object}
 */
function lines(all, x, y) {
  const rows = all.filter((row) => row.y !== null && (!y.log || row.y > 0) && (!x.log || row.x > 0));
  const at = {x: {scale: 'x', field: 'x'}, y: {scale: 'y', field: 'y'}};
  const spec = withSeries(rows, {
    scales: [
      x.named ? {name: 'x', type: 'point', range: 'width', padding: 0.3, domain: {data: 'rows', field: 'x'}} :
        numberScale('x', rows.map((row) => row.x), x),
      numberScale('y', rows.map((row) => row.y), y)],
    axes: [x.named ? {scale: 'x', orient: 'bottom', title: x.title, labelOverlap: true} : numberAxis('x', x),
      numberAxis('y', y)],
    marks: [
      {type: 'group', from: {facet: {name: 'line', data: 'joined', groupby: 'series'}},
        marks: [{type: 'line', from: {data: 'line'},
          encode: {enter: {...at, stroke: COLOUR, strokeWidth: {value: 2}}}}]},
      {type: 'symbol', from: {data: 'dots'},
        encode: {enter: {...at, fill: COLOUR, size: {value: 45}, tooltip: TOOLTIP}}},
      ...reference('x', x), ...reference('y', y)],
  });
  spec.data.push({name: 'joined', values: rows.filter((row) => !row.loose)},
      {name: 'dots', values: rows.filter((row) => row.tip)});
  return spec;
}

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

module.exports = {bars, stacks, lines, outline};
