// A table to sort and filter. Only one page of rows is in the document.
const {element, grouped} = require('./dom');

const PAGE_ROWS = 30;

/** @param {Object} column @return {Object} */
const style = (column) => ({className: column.format ? 'number' : column.prose ? 'prose' : ''});

/** @param {Object[]} columns @param {Object} row @return {HTMLElement} */
const line = (columns, row) => element('tr', {}, ...columns.map((column) => {
  const text = column.format ? column.format(column.value(row), row) : column.value(row);
  return element('td', {...style(column), title: column.tip ? column.tip(row) : text}, text);
}));

/** @param {Object[]} columns @param {Object[]} rows @return {HTMLElement} A short one, with no controls. */
const plainTable = (columns, rows) => element('section', {className: 'card answer'}, element('table', {},
    element('thead', {}, element('tr', {}, ...columns.map((column) => element('th', style(column), column.title)))),
    element('tbody', {}, ...rows.map((row) => line(columns, row)))));

/**
 * @param {{title: string, value: function(Object): *, format: ?function(*, Object): string}[]} columns
 *     A column with a format holds numbers, and one that is `prose` may wrap.
 * @param {Object[]} rows
 * @return {HTMLElement}
 */
function table(columns, rows) {
  const state = {column: null, rising: true, page: 0, shown: rows};
  const body = element('tbody', {});
  const status = element('span', {className: 'note'});
  const filter = element('input', {type: 'search', placeholder: 'Filter', oninput: arrange});
  const turn = (label, step) => element('button', {onclick: () => draw(state.page + step)}, label);
  const headers = columns.map((column) => element('button', {onclick: () => sortBy(column)}, column.title));

  function draw(page) {
    const pages = Math.max(1, Math.ceil(state.shown.length / PAGE_ROWS));
    state.page = Math.min(Math.max(page, 0), pages - 1);
    body.replaceChildren(...state.shown.slice(state.page * PAGE_ROWS, (state.page + 1) * PAGE_ROWS)
        .map((row) => line(columns, row)));
    status.textContent = `${grouped(state.shown.length)} rows, page ${state.page + 1} of ${pages}`;
  }

  function arrange() {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const texts = columns.filter((column) => !column.format);
    state.shown = rows.filter((row) => words.every(
        (word) => texts.some((column) => column.value(row).toLowerCase().includes(word))));
    if (state.column) {
      const {value, format} = state.column;
      const order = format ? (a, b) => a - b : new Intl.Collator('en', {numeric: true}).compare;
      state.shown.sort((a, b) => (state.rising ? 1 : -1) * order(value(a), value(b)));
    }
    draw(0);
  }

  function sortBy(column) {
    state.rising = state.column !== column || !state.rising;
    state.column = column;
    columns.forEach((each, i) => {
      headers[i].textContent = each.title + (each !== column ? '' : state.rising ? ' ▲' : ' ▼');
    });
    arrange();
  }

  draw(0);
  const head = element('tr', {}, ...columns.map((column, i) => element('th', style(column), headers[i])));
  return element('section', {className: 'card'},
      element('div', {className: 'controls'}, filter, turn('Previous', -1), turn('Next', 1), status),
      element('table', {}, element('thead', {}, head), body));
}

module.exports = {table, plainTable};
