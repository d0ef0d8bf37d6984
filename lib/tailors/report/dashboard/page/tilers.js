// The benchmark of the tilers: each one's time, against how near it comes to y and how well it fills the buffer.
const {card, grid} = require('./chart');
const {picker, row} = require('./controls');
const {element, geomean, percent, grouped, duration, plural} = require('./dom');
const {lines} = require('./plots');
const {table} = require('./table');
const view = require('./view');

/** @param {Object} timing @return {number} */
const miss = (timing) => Math.abs(timing.rate - timing.y);

/** @param {Results} results @param {Object} timing @return {string} */
const tilerOf = (results, timing) => results.inSource(timing.tiler, timing.source, results.timings.map((each) => each.source));

/** @return {HTMLElement} A faint dot for each matrix, and a strong one for their mean. */
function scatter(results, timings, title, axis, valueOf) {
  const nameOf = (timing) => tilerOf(results, timing);
  const dot = (series, x, y, label) => ({series, x, y, loose: true, tip: `${series}, ${label}: ${duration(x)}, ${percent(y)}`});
  const means = [...new Set(timings.map(nameOf))].map((name) => {
    const own = timings.filter((timing) => nameOf(timing) === name);
    return dot(name, geomean(own.map((timing) => timing.seconds)), own.reduce((sum, timing) => sum + valueOf(timing), 0) / own.length, 'mean');
  });
  const each = timings.map((timing) => ({...dot(nameOf(timing), timing.seconds, valueOf(timing), timing.matrix), faint: true}));
  const list = (read) => [...new Set(timings.map(read))].join(', ');
  const matrices = [...new Set(timings.map((timing) => timing.matrix))];
  const synthetic = matrices.filter((name) => name.startsWith('synthetic')).length;
  const caption = `Large dots are means over ${plural(matrices.length, 'matrix', 'matrices')}${synthetic ? ` (${synthetic} synthetic)` : ''}, ` +
    `with ${timings[0].shape} tiles, y = ${list((timing) => percent(timing.y))}` +
    (timings[0].capacity ? ` and a capacity of ${list((timing) => grouped(timing.capacity))} nonzeros.` : '.');
  return card(title, caption, lines([...each, ...means], {title: 'time to choose a tile', log: true, format: '~s', suffix: 's'}, {title: axis, format: '.0%'}),
      {about: means.map(({series, x, y}) => `${series}: ${duration(x)}, ${percent(y)}`).join('; ') + '.', settings: timings[0].shape});
}

/** @param {Results} results @return {HTMLElement[]} */
function tilers(results) {
  if (!results.timings.length) return [];
  const shapes = [...new Set(results.timings.map((timing) => timing.shape))];
  const shape = view.choice('tile shape', shapes);
  const timings = results.timings.filter((timing) => timing.shape === shape);
  return [element('h2', {}, 'Tilers'), row(picker('tile shape', shapes)), element('div', {className: 'stack'},
      grid(scatter(results, timings, 'Each tiler\'s time against its miss of y', 'overbooking rate\'s distance from y', miss),
          scatter(results, timings, 'Each tiler\'s time against its utilisation', 'utilisation of the buffer', (timing) => timing.use)),
      table('tilers', [
        {title: 'matrix', value: (timing) => timing.matrix, pinned: true},
        {title: 'tiler', value: (timing) => tilerOf(results, timing), pinned: true},
        {title: 'time', value: (timing) => timing.seconds, format: duration},
        {title: 'overbooked', value: (timing) => timing.rate, format: percent},
        {title: 'miss of y', value: miss, format: percent},
        {title: 'utilisation', value: (timing) => timing.use, format: percent}], timings))];
}

module.exports = {tilers};
