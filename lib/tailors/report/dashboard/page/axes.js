// Vega's scales and axes for numbers. An axis is {title, log, format, suffix, mark, markLabel, most}: `mark` is a value
// at which to draw a dashed line, and `most` fixes the upper end of a linear axis.

/** @param {number[]} values @return {number[]} The least and the most. */
const extent = (values) => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/**
 * @param {number} low
 * @param {number} high
 * @param {number} most
 * @return {number[]} Ticks for a logarithmic axis: the densest series of round numbers that has at most `most` in the
 *     range.
 */
function logTicks(low, high, most) {
  const within = (values) => values.map((value) => Number(value.toPrecision(6))).filter((value) => value >= low && value <= high);
  const range = (first, last) => Array.from({length: last - first + 1}, (_, i) => first + i);
  const decades = range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)));
  const power = 10 ** Math.floor(Math.log10(high - low));
  const even = (step) => range(Math.floor(low / step), Math.ceil(high / step)).map((i) => i * step);
  const choices = [
    ...high / low < 3 ? [0.1, 0.2, 0.5, 1, 2].map((step) => even(step * power)) : [],
    ...[[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map((steps) => decades.flatMap((i) => steps.map((step) => step * 10 ** i))),
    ...[2, 3, 5].map((stride) => decades.filter((i) => i % stride === 0).map((i) => 10 ** i)),
  ].map(within);
  return choices.find((ticks) => ticks.length <= most) || choices[choices.length - 1];
}

/**
 * @param {string} name 'x' or 'y'.
 * @param {number[]} values What the axis must cover.
 * @param {Object} axis
 * @param {{width: number, font: number}} size
 * @return {{scale: Object, axis: Object, marks: Object[]}} `marks` is the dashed line at `axis.mark`.
 */
function numbers(name, values, axis, {width, font}) {
  const all = values.concat(axis.mark === undefined ? [] : [axis.mark]);
  const [low, high] = all.length ? extent(all) : [1, 10];
  const along = name === 'x';
  const most = along ? Math.max(4, Math.min(9, Math.floor(width / font / 6.5))) : 8;
  const margin = Math.max(1.05, (high / low) ** 0.04);
  const domain = axis.log ? [low / margin, high * margin] : [0, axis.most || (high > 0 ? high : 1)];
  // Vega would blank most labels of a logarithmic axis, so they are written here.
  const text = {signal: `format(datum.value, '${axis.format || ',~r'}') + '${axis.suffix || ''}'`};
  return {
    scale: {name, range: along ? 'width' : 'height', type: axis.log ? 'log' : 'linear', nice: !axis.log, zero: !axis.log, domain},
    axis: {scale: name, orient: along ? 'bottom' : 'left', title: axis.title, grid: true, encode: {labels: {update: {text}}},
      ...axis.log ? {values: logTicks(...domain, most), tickCount: 1000} : {tickCount: most - 2, labelOverlap: true, labelSeparation: 6}},
    marks: axis.mark === undefined ? [] : reference(name, axis, axis.mark > (axis.log ? Math.sqrt(low * high) : high / 2)),
  };
}

/**
 * @param {string} scale
 * @param {Object} axis
 * @param {boolean} late Whether the mark is in the far half of the axis. On an x axis its label then goes on its left.
 * @return {Object[]} The dashed line at `axis.mark`, and its label.
 */
function reference(scale, axis, late) {
  const along = scale === 'x';
  const [other, size] = along ? ['y', 'height'] : ['x', 'width'];
  const at = {[scale]: {scale, value: axis.mark}, [other]: {value: 0}};
  const colour = {value: axis.markLabel ? '#cc3311' : '#3c4654'};
  const before = along && late;
  return [
    {type: 'rule', encode: {update: {...at, [other + '2']: {signal: size}, stroke: colour, strokeDash: {value: [4, 3]}}}},
    {type: 'text', encode: {update: {...at, ...along && {y: {signal: 'height'}}, text: {value: axis.markLabel || ''}, fill: colour,
      align: {value: before ? 'right' : 'left'}, dx: {value: before ? -4 : 4}, dy: {value: -4}}}},
  ];
}

module.exports = {numbers, extent};
