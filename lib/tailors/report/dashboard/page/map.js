// Where a matrix's nonzeros are, beside each variant's tiles. report/documents/tile_map.h describes the pictures.
const SHADES = ['#e3edf7', '#c6dbef', '#9ecae1', '#6baed6', '#4292c6', '#2171b5', '#08519c', '#08306b'];
const OVERBOOKED = '#ee5522';
const GREYS = ['#d5d9df', '#bcc2cb', '#a3abb6', '#8a94a1', '#737e8c', '#5e6977', '#4b5563', '#3c4654', '#1c2430'];
const LEAST_OUTLINED = 4; // Pixels: the outline of a smaller tile would hide it.

/** @param {string} letter @param {boolean} plain @return {string} */
const colourOf = (letter, plain) => (plain ? GREYS : [...SHADES, OVERBOOKED])['bcdefghiz'.indexOf(letter)];

/** @param {Object} picture @param {number} side @return {{letter: string, path: string}[]} A path for each shade. */
function pathsOf({rows, k, cells}, side) {
  const [ys, xs] = [rows, k].map((edges) => edges.map((edge) => Number((side * edge / edges[edges.length - 1]).toFixed(1))));
  const paths = new Map();
  let cell = 0;
  for (const [, length, letter] of cells.matchAll(/(\d*)([a-z])/g)) {
    const end = cell + Number(length || 1);
    for (; letter !== 'a' && cell < end; ++cell) {
      const [row, column] = [Math.floor(cell / (xs.length - 1)), cell % (xs.length - 1)];
      // A cell is drawn at least one pixel wide and high, so that thin tiles still show.
      const [x, y] = [Math.min(xs[column], side - 1), Math.min(ys[row], side - 1)];
      paths.set(letter, `${paths.get(letter) || ''}M${x} ${y}H${Math.max(xs[column + 1], x + 1)}V${Math.max(ys[row + 1], y + 1)}H${x}Z`);
    }
    cell = end;
  }
  return [...paths].sort().map(([letter, path]) => ({letter, path}));
}

/** @param {Object} picture Of tiles that lie on no grid. @param {number} side @return {string} Their outlines, as one path. */
function outlinesOf({rows, k, outlines}, side) {
  const [y, x] = [rows, k].map((edges) => (at) => (side * at / edges[edges.length - 1]).toFixed(1));
  return outlines.map(([top, bottom, left, right]) => `M${x(left)} ${y(top)}H${x(right)}V${y(bottom)}H${x(left)}Z`).join('');
}

/**
 * @param {{title: string[], picture: Object, plain: ?boolean}[]} panels A `plain` one shows only where nonzeros are.
 * @param {string[]} axes The titles of the rows and of K.
 * @return {function(Object): Object} As card() takes it.
 */
const maps = (panels, [rowsTitle, kTitle]) => ({width, font}) => {
  const [left, above, below] = [5.2 * font, 3.4 * font, 4 * font];
  const columns = Math.max(1, Math.min(panels.length, 4, Math.floor(width / (left + 150))));
  const side = Math.min(300, Math.floor((width - 2.5 * font) / columns - left));
  const group = ({title, picture, plain}, i) => {
    const outlined = !plain && !picture.merged && !picture.outlines && side / Math.max(picture.rows.length, picture.k.length) >= LEAST_OUTLINED;
    const scale = (name, edges) => ({name, type: 'linear', domain: [0, edges[edges.length - 1] || 1], range: [0, side]});
    const axis = (name, orient, text) => ({scale: name, orient, title: text, tickCount: 4, labelOverlap: true, domain: false,
      encode: {labels: {update: {text: {signal: 'format(datum.value, "~s")'}}}}});
    return {
      type: 'group',
      encode: {update: {x: {value: i % columns * (side + left)}, y: {value: Math.floor(i / columns) * (side + above + below) + above},
        width: {value: side}, height: {value: side}, stroke: {value: '#aab2bd'}}},
      signals: [{name: 'width', value: side}, {name: 'height', value: side}],
      scales: [scale('k', picture.k), scale('rows', picture.rows)],
      axes: [axis('k', 'bottom', kTitle), axis('rows', 'left', i % columns === 0 ? rowsTitle : undefined)],
      marks: [
        ...pathsOf(picture, side).map(({letter, path}) => ({type: 'path', encode: {update: {path: {value: path},
          fill: {value: colourOf(letter, plain)}, ...outlined && {stroke: {value: '#fff'}, strokeWidth: {value: 0.8}}}}})),
        ...picture.outlines ? [{type: 'path', encode: {update: {path: {value: outlinesOf(picture, side)},
          stroke: {value: '#fff'}, strokeWidth: {value: 0.8}}}}] : [],
        ...title.map((text, line) => ({type: 'text', encode: {update: {text: {value: text}, y: {value: font * (1.25 * line - 1.75)},
          fontWeight: {value: line ? 'normal' : 'bold'}, fill: {value: '#1c2430'}, limit: {value: side + left - font}}}}))],
    };
  };
  return {
    autosize: 'pad', width: columns * (side + left) - left, height: Math.ceil(panels.length / columns) * (side + above + below) - below,
    scales: [{name: 'key', type: 'ordinal', domain: ['⅛ full', 'half full', 'full', 'overbooked'], range: [SHADES[0], SHADES[3], SHADES[7], OVERBOOKED]}],
    legends: [{fill: 'key', symbolType: 'square', offset: 4, columns: width < 420 ? 2 : 4}],
    marks: panels.map(group),
  };
};

module.exports = {maps};
