// What qualifies the figures of some runs. report/notes.cc works the notes out.
const {element, grouped} = require('./dom');

/** @param {string[]} lines @return {HTMLElement} */
const list = (lines) => element('ul', {className: 'notes'}, ...lines.map((line) => element('li', {}, line)));

/** @param {Object} note @return {string} */
const subject = (note) => note.variant ? `${note.variant}: ` : '';

/** @param {Object} note @return {string} The note, with its own figures. */
const sentence = (note) => subject(note) + note.text + (note.detail ? `: ${note.detail}` : '');

/** @param {Results} results @param {Object} run @return {HTMLElement} */
const notesOfOne = (results, run) => list(results.notesOf(run).map((note) => sentence(note) + '.'));

/** @param {Results} results @param {Object[]} runs @return {HTMLElement} Each note once, with a count. */
function notesOfAll(results, runs) {
  const kinds = new Map();
  for (const note of runs.flatMap((run) => results.notesOf(run))) {
    const text = subject(note) + note.text;
    if (!kinds.has(text)) kinds.set(text, []);
    kinds.get(text).push(note);
  }
  return list([...kinds].map(([text, notes]) =>
    (notes.every((note) => note.detail === notes[0].detail) ? sentence(notes[0]) : text) +
      (notes.length < runs.length ? ` (in ${grouped(notes.length)} of ${grouped(runs.length)} runs).` : '.')));
}

/** @param {Results} results @param {Object} run @param {string} variant @return {string} For a table's cell. */
const codes = (results, run, variant) => results.notesOf(run).filter((note) => !note.variant || note.variant === variant)
    .map((note) => note.code === 'chosen-y' ? `${note.code} ${note.detail}` : note.code).join(', ');

module.exports = {notesOfOne, notesOfAll, codes};
