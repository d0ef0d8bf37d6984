// Time and energy, as the page draws and writes them. `of` gives the amount for a run's variant.
const {resultOf} = require('./baseline');
const {grouped, duration} = require('./dom');

const ENERGY = {title: 'Energy', gainTitle: 'Energy saving', axis: {title: 'mJ'},
  of: (run, variant) => resultOf(run, variant).energy * 1e-9,
  format: (millijoules) => millijoules === null ? '–' : `${Number(millijoules.toPrecision(4))} mJ`};

/** @param {Object[]} points @return {Object} Time is in cycles, unless the machines' clocks differ. */
function timeOn(points) {
  if (points.every((point) => point.clock_ghz === points[0].clock_ghz)) {
    return {title: 'Cycles', gainTitle: 'Speedup', axis: {title: 'cycles', format: '~s'},
      of: (run, variant) => resultOf(run, variant).cycles, format: grouped, inCycles: true};
  }
  return {title: 'Time', gainTitle: 'Speedup', axis: {title: 'time, at each machine\'s clock', format: '~s', suffix: 's'},
    of: (run, variant) => resultOf(run, variant).cycles / points[run.point].clock_ghz * 1e-9, format: duration};
}

module.exports = {timeOn, ENERGY};
