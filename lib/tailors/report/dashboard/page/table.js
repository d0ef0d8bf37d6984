// Tables. A column is {title, value(row), format(value, row), tip(row), prose, pinned}, of which the first two
// are required. A column with a format holds numbers, and the others text. One that is `prose` may wrap. Those
// that are `pinned` come first, and stay in view while the rest scroll sideways.
const {element, named, plural} = require('./dom');
const view = require('./view');

const PAGE_ROWS = 30;

/** @param {Object} column @return {Object} */
const style = (column) => ({className: (column.format ? 'number' : column.prose ? 'prose' : '') + (column.pinned ? ' pinned' : '')});

/** @param {Object} column @param {Object} row @return {string} */
const textOf = (column, row) => column.format ? column.format(column.value(row), row) : column.value(row);

/** @param {Object[]} columns @param {Object} row @return {HTMLElement} */
const line = (columns, row) => element('tr', {}, ...columns.map((column) => {
  const text = textOf(column, row);
  return element('td', {...style(column), title: column.tip ? column.tip(row) : text}, text);
}));

/** @param {Object[]} columns @param {Object[]} rows @return {HTMLElement} A short one, with no controls. */
const plainTable = (columns, rows) => element('section', {className: 'card answer'}, element('table', {},
    element('thead', {}, element('tr', {}, ...columns.map((column) => element('th', style(column), column.title)))),
    element('tbody', {}, ...rows.map((row) => line(columns, row)))));

/** @param {string} text @return {string} As the filter compares it, so that 1234 finds 1,234 and 2.5x finds 2.5×. */
const searchable = (text) => text.toLowerCase().replace(/,/g, '').replace(/×/g, 'x');

/** @return {Object[]} The rows in the column's order. Those that lack a value come last either way. */
function sorted(rows, {value, format}, falling) {
  const order = format ? (a, b) => a - b : new Intl.Collator('en', {numeric: true}).compare;
  const lacks = (key) => key === null || key === undefined || key === '';
  return rows.map((row) => [value(row), row])
      .sort(([a], [b]) => lacks(a) || lacks(b) ? lacks(a) - lacks(b) : (falling ? -1 : 1) * order(a, b)).map(([, row]) => row);
}

/** Sets each pinned cell to stick where the pinned columns before it end. @param {HTMLTableElement} grid */
function pin(grid) {
  let left = 0;
  for (const head of grid.querySelectorAll('th.pinned')) {
    for (const row of grid.rows) row.cells[head.cellIndex].style.left = `${left}px`;
    left += head.getBoundingClientRect().width;
  }
}

/**
 * A table to sort and filter. Only one page of rows is in the document.
 * @param {string} name Its order, filter and page are in the view under this name.
 * @param {Object[]} columns Their titles must differ.
 * @param {Object[]} rows
 * @return {HTMLElement}
 */
function table(name, columns, rows) {
  const [SORT, FALLING, FILTER, PAGE] = ['sort', 'falling', 'filter', 'page'].map((part) => `${name}.${part}`);
  const body = element('tbody', {});
  const status = element('span', {className: 'note'});
  const heads = columns.map((column) => element('th', style(column),
      element('button', {name: `${SORT}.${column.title}`, onclick: () => sortBy(column)})));
  const grid = element('table', {}, element('thead', {}, element('tr', {}, ...heads)), body);
  let texts = null;
  let shown = rows;
  let page = 1;

  function draw(wanted) {
    const pages = Math.max(1, Math.ceil(shown.length / PAGE_ROWS));
    page = Math.min(Math.max(wanted, 1), pages);
    body.replaceChildren(...shown.slice((page - 1) * PAGE_ROWS, page * PAGE_ROWS).map((row) => line(columns, row)));
    status.textContent = `${plural(shown.length, 'row', 'rows')}, page ${page} of ${pages}`;
    if (grid.isConnected) pin(grid);
  }

  function arrange() {
    const words = searchable(view.text(FILTER)).split(/\s+/).filter(Boolean);
    if (words.length && !texts) texts = rows.map((row) => searchable(columns.map((column) => textOf(column, row)).join(' ')));
    shown = rows.filter((_, i) => words.every((word) => texts[i].includes(word)));
    const [by, falling] = [columns.find(({title}) => title === view.text(SORT)), view.flag(FALLING)];
    if (by) shown = sorted(shown, by, falling);
    columns.forEach((column, i) => {
      heads[i].firstChild.textContent = column.title + (column !== by ? '' : falling ? ' ▼' : ' ▲');
      heads[i].setAttribute('aria-sort', column !== by ? 'none' : falling ? 'descending' : 'ascending');
    });
    draw(parseInt(view.text(PAGE), 10) || 1);
  }

  function change(key, value) {
    view.set(key, value);
    if (view.text(PAGE)) view.set(PAGE, '');
    arrange();
  }

  function sortBy({title}) {
    view.set(FALLING, (view.text(SORT) === title && !view.flag(FALLING)) || '');
    change(SORT, title);
  }

  const turn = (label, step) => element('button', {name: `${PAGE}.${label}`, onclick: () => {
    draw(page + step);
    view.set(PAGE, page > 1 ? String(page) : '');
  }}, label);
  const filter = element('input', {type: 'search', name: FILTER, placeholder: 'Filter', value: view.text(FILTER),
    oninput: () => change(FILTER, filter.value)});
  arrange();
  new ResizeObserver(() => pin(grid)).observe(grid);
  return named(name, element('section', {className: 'card'},
      element('div', {className: 'controls'}, filter, turn('Previous', -1), turn('Next', 1), status),
      named(name, element('div', {className: 'scrolls'}, grid))));
}

module.exports = {table, plainTable};
