// The columns of the program's own tables, which report/figures.cc declares, as table.js takes them.
const {times, percent, grouped} = require('./dom');

/** @param {number} count @return {string} */
function bytes(count) {
  const power = Math.min(6, Math.floor(Math.log2(Math.max(count, 1)) / 10));
  return power === 0 ? `${count} B` : `${(count / 1024 ** power).toFixed(1)} ${'KMGTPE'[power - 1]}iB`;
}

const FORMATS = {count: grouped, times, percent, bytes, millijoules: (picojoules) => (picojoules * 1e-9).toPrecision(4)};

/**
 * @param {{title: string, notation: string}[]} heads
 * @return {Object[]} Columns for rows whose `cells` are in the order of `heads`.
 */
const columnsOf = (heads) => heads.map(({title, notation}, i) => ({title, format: FORMATS[notation],
  value: (row) => notation === 'extents' ? row.cells[i].join('×') : row.cells[i]}));

module.exports = {columnsOf};
