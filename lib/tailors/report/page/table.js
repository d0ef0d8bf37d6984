// A table to sort and filter. Only one page of rows is in the document.
const {element, grouped} = require('./dom');

const PAGE_ROWS = 30;

/**
 * @param {{title: string, value: function(Object): *, format: ?function(*, Object): string}[]} columns
 *     A column with a format holds numbers.
 * @param {Object[]} rows
 * @return {HTMLElement}
 */
function table(columns, rows) {
  const state = {column: null, rising: true, page: 0, shown: rows};
  const body = element('tbody', {});
  const status = element('span', {className: 'note'});
  const filter = element('input', {type: 'search', placeholder: 'Filter', oninput: arrange});
  const turn = (label, step) => element('button', {onclick: () => draw(state.page + step)}, label);
  const style = (column) => ({className: column.format ? 'number' : ''});
  const headers = columns.map((column) => element('button', {onclick: () => sortBy(column)}, column.title));

  function draw(page) {
    const pages = Math.max(1, Math.ceil(state.shown.length / PAGE_ROWS));
    state.page = Math.min(Math.max(page, 0), pages - 1);
    const cell = (column, row) => {
      const text = column.format ? column.format(column.value(row), row) : column.value(row);
      return element('td', {...style(column), title: text}, text);
    };
    body.replaceChildren(...state.shown.slice(state.page * PAGE_ROWS, (state.page + 1) * PAGE_ROWS)
        .map((row) => element('tr', {}, ...columns.map((column) => cell(column, row)))));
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

module.exports = {table};
