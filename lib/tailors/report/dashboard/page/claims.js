// The paper's claims, each with its verdict. study/paper/claims.cc judges them.
const {element, note, times, percent, grouped, plural} = require('./dom');
const {table} = require('./table');

const PAPERS_MATRICES = 22;
const PLAIN = {ratio: times, share: percent, number: (value) => value === null ? '–' : value.toFixed(2)};

/** @param {?number} value @param {Object} claim @return {string} */
const figure = (value, claim) => (PLAIN[claim.unit] || PLAIN.number)(value);

/** @param {string} text @return {string} With the variants' names in place of the paper's letters. */
const spelt = (text) => text.replace(/\b(N|P|OB)\b/g, (letters) => `${{N: 'naive', P: 'prescient', OB: 'overbooked'}[letters]} (${letters})`);

/** @param {Object} claim @return {string} A verdict on some of the paper's matrices says how many. */
function verdictOf({verdict = '', like_for_like: alike}) {
  return alike && alike.matrices < PAPERS_MATRICES ? `${verdict} on ${alike.matrices} of the ${PAPERS_MATRICES}` : verdict;
}

/** @param {Object} summary @param {boolean} fitted Whether a setting was fitted to the paper. @return {HTMLElement[]} */
function claims(summary, fitted) {
  const alike = (field) => (claim) => claim.like_for_like ? claim.like_for_like[field] : null;
  return [
    element('h2', {}, 'The paper\'s claims'),
    note('Two numbers are compared only over the same matrices, and agree if they are within a factor of 1.25. The last two columns ' +
      `are each side's figure over its own matrices: the paper's ${PAPERS_MATRICES}, and the ${plural(summary.matrices, 'matrix', 'matrices')} here.` +
      (fitted ? ' The GLB\'s capacity was fitted on five of the paper\'s matrices, so agreement on those is no test.' : '')),
    table('claims', [
      {title: 'source', value: (claim) => claim.source, pinned: true},
      {title: 'claim', value: (claim) => spelt(claim.claim), prose: true, pinned: true},
      {title: 'verdict', value: verdictOf},
      {title: 'same matrices', value: alike('matrices'), format: grouped},
      {title: 'paper', value: alike('paper'), format: figure},
      {title: 'ours', value: alike('ours'), format: figure},
      {title: 'grounds', value: (claim) => claim.grounds || '', prose: true},
      {title: 'as published', value: (claim) => claim.paper, format: figure},
      {title: `ours on all ${summary.matrices}`, value: (claim) => claim.ours, format: figure},
    ], summary.claims)];
}

module.exports = {claims, PAPERS_MATRICES};
