// The notes on some runs, which are caveats on their figures. report/explain/notes.cc works them out.
const {element, grouped} = require('./dom');

/** @param {string[]} lines @return {HTMLElement} */
const list = (lines) => element('ul', {className: 'notes'}, ...lines.map((line) => element('li', {}, line)));

/** @param {Object} note @return {string} */
const subject = (note) => note.variant ? `${note.variant}: ` : '';

/** @param {Object} note @return {string} The note, with its own figures. */
const sentence = (note) => subject(note) + note.text + (note.detail ? `: ${note.detail}` : '');

/** @param {Results} results @param {Object} run @return {HTMLElement} */
const notesOfOne = (results, run) => list(results.notesOf(run).map((note) => sentence(note) + '.'));

/** @param {Results} results @param {Object[]} runs @return {HTMLElement} Each note once, with its variants and a count. */
function notesOfAll(results, runs) {
  const kinds = new Map();
  for (const run of runs) {
    for (const note of results.notesOf(run)) {
      if (!kinds.has(note.text)) kinds.set(note.text, {variants: new Set(), details: new Set(), runs: new Set(), code: note.code});
      const kind = kinds.get(note.text);
      kind.variants.add(note.variant);
      kind.details.add(note.detail);
      kind.runs.add(run);
    }
  }
  return list([...kinds].map(([text, kind]) => {
    const counted = kind.runs.size < runs.length ? `; in ${grouped(kind.runs.size)} of ${grouped(runs.length)} runs` : '';
    return `${sentence({variant: [...kind.variants].join(', '), text, detail: kind.details.size === 1 && [...kind.details][0]})} (${kind.code}${counted}).`;
  }));
}

/** @param {Results} results @param {Object[]} runs @param {string} variant @return {string} The notes' codes, for a table's cell. */
const codes = (results, runs, variant) => [...new Set(runs.flatMap((run) => results.notesOf(run))
    .filter((note) => !note.variant || note.variant === variant)
    .map((note) => note.code === 'chosen-y' && runs.length === 1 ? `${note.code} ${note.detail}` : note.code))].join(', ');

module.exports = {list, notesOfOne, notesOfAll, codes};
