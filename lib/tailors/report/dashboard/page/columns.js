// The columns of the program's own tables, which report/documents/columns.cc declares, as table.js takes them.
const {times, percent, grouped, bytes} = require('./dom');

const FORMATS = {count: grouped, times, percent, bytes, millijoules: (picojoules) => (picojoules * 1e-9).toPrecision(4)};

/**
 * @param {{title: string, notation: string}[]} heads
 * @return {Object[]} Columns for rows whose `cells` are in the order of `heads`.
 */
const columnsOf = (heads) => heads.map(({title, notation}, i) => ({title, format: FORMATS[notation],
  value: (row) => notation === 'extents' ? row.cells[i].join('×') : row.cells[i]}));

module.exports = {columnsOf};
