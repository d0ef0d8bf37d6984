// Every design on every machine of a grid, by area, energy and time.
const {card, grid} = require('./chart');
const {labelOf} = require('./designs');
const {element, note, duration} = require('./dom');
const {lines} = require('./plots');
const {table} = require('./table');

const MOST_NAMED = 12;
const AREA = {title: 'area, mm²', of: (design) => design.area_mm2, log: true};
const ENERGY = {title: 'energy, mJ', of: (design) => design.geomean_energy_pj / 1e9, log: true};
const TIME = {title: 'time, ms', of: (design) => design.geomean_seconds * 1e3, log: true};

/** @param {Designs} designs @return {HTMLElement[]} */
function pareto(designs) {
  const {data} = designs;
  if (data.points.length < 2) return [];
  const shown = data.designs.filter(({name}) => designs.shown.some((design) => design.name === name));
  const front = data.designs.filter((design) => design.on_pareto_front);
  const machineOf = (design) => labelOf(data.points[design.point]);
  const area = `The area leaves out ${data.area_leaves_out}.`;
  const numbered = front.length <= MOST_NAMED;
  const key = numbered ? front.map((design, i) => `${i + 1}: ${design.name}, ${machineOf(design)}. `).join('') : '';
  const chart = (name, x, y) => card(`Pareto front: ${name}`,
      `Large dots are on the front of area, energy and time together. Energy and time are geometric means over ${designs.scope()}.`,
      lines(shown.map((design) => ({series: design.name, x: x.of(design), y: y.of(design), loose: true, faint: !design.on_pareto_front,
        tip: `${design.name}, ${machineOf(design)}`,
        text: numbered && design.on_pareto_front ? String(front.indexOf(design) + 1) : ''})), x, y),
      {about: `${key}${area} The grid starts from: ${data.points[0].machine} ${designs.qualifications(shown)}`});
  const short = (value) => Number(value.toPrecision(4)).toString();
  return [element('h2', {}, 'Across the grid'), note(`${area} The front is over all the designs, also those that are hidden.`),
    element('div', {className: 'stack'}, grid(chart('time against area', AREA, TIME), chart('energy against area', AREA, ENERGY)),
        table('front', [
          {title: 'no.', value: (design) => front.indexOf(design) + 1, format: String, pinned: true},
          {title: 'on the front', value: (design) => design.name, pinned: true}, {title: 'machine', value: machineOf},
          {title: AREA.title, value: AREA.of, format: short}, {title: ENERGY.title, value: ENERGY.of, format: short},
          {title: 'time', value: (design) => design.geomean_seconds, format: duration}], front))];
}

module.exports = {pareto};
