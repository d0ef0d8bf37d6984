// Controls whose state is kept in the view (view.js). A control's name is its key there, so no two controls on a page
// may share a name.
const {element, named} = require('./dom');
const {redraw} = require('./frame');
const view = require('./view');

/**
 * A labelled drop-down list. Read its choice with view.choice(name, choices).
 * @param {string} name
 * @param {string[]} choices
 * @param {string} chosen
 * @param {function(string)} record Puts a new choice in the view. The page is then drawn again.
 * @return {HTMLElement}
 */
function picker(name, choices, chosen = view.choice(name, choices), record = (choice) => view.set(name, choice)) {
  const select = element('select', {name, onchange: ({target}) => {
    record(choices[target.selectedIndex]);
    redraw();
  }});
  for (const choice of choices) select.append(element('option', {}, choice));
  select.selectedIndex = choices.indexOf(chosen);
  return element('label', {}, name + ' ', select);
}

/** Read it with view.flag(name). @param {string} name @param {string} label @param {boolean} checked @return {HTMLElement} */
function checkbox(name, label, checked = view.flag(name)) {
  return element('label', {}, element('input', {type: 'checkbox', name, checked, onchange: ({target}) => {
    view.set(name, target.checked);
    redraw();
  }}), ' ' + label);
}

/**
 * A part of the page that opens and closes.
 * @param {string} name
 * @param {string} summary
 * @param {function(): Node[]} parts Called when it is first open.
 * @param {string} className The CSS class of the summary.
 * @return {HTMLElement}
 */
function fold(name, summary, parts, className = '') {
  const key = `open.${name}`;
  const details = element('details', {open: view.flag(key)}, named(key, element('summary', {className}, summary)));
  const fill = () => details.open && details.children.length === 1 && details.append(...parts());
  details.ontoggle = () => {
    fill();
    if (details.isConnected && details.open !== view.flag(key)) view.set(key, details.open || '');
  };
  fill();
  return details;
}

/** @param {...Node} controls @return {HTMLElement} */
const row = (...controls) => element('div', {className: 'controls'}, ...controls);

/** @param {...Node} controls @return {HTMLElement} A row that stays at the top of the window. */
const topRow = (...controls) => element('div', {className: 'controls sticky'}, ...controls);

module.exports = {picker, checkbox, fold, row, topRow};
