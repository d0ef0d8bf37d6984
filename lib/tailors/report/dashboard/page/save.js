// Saves a chart as an SVG that can stand alone: it carries its title, its settings and any caveats.
const {element} = require('./dom');
const {viewOf, FONTS} = require('./vega');

// In CSS pixels, of which an inch has 96 and a point 4/3. In a column, the least text is 0.9 × 10.5 px = 7.1 pt.
const SIZES = {
  slide: {width: 960, height: 380, font: 15, titleFont: 21},
  column: {width: 320, height: 160, font: 10.5, titleFont: 12, inches: 3.33},
};
const MOST_NAME_LETTERS = 70; // For the title, and again for the settings, in a file's name of at most 255 bytes.

/** @param {string} text @param {string} font As in CSS. @param {number} width @return {string[]} Lines that fit. */
function wrap(text, font, width) {
  const ruler = Object.assign(element('canvas', {}).getContext('2d'), {font});
  const fits = (line) => ruler.measureText(line).width <= width;
  const lines = [];
  for (const word of text.match(/\S+/g) || []) {
    // A word that is longer than a line breaks anywhere.
    (fits(word) ? [word] : [...word]).forEach((piece, i) => {
      const longer = lines.length ? lines[lines.length - 1] + (i ? '' : ' ') + piece : null;
      if (longer && fits(longer)) lines[lines.length - 1] = longer;
      else lines.push(piece);
    });
  }
  return lines;
}

/** @param {string} text @return {string} Its FNV-1a hash, as six digits. */
function digest(text) {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; ++i) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 8).toString(16).padStart(6, '0');
}

/** @param {string} text @return {string} */
const slug = (text) => (text.match(/\w+(\.\w+)*/g) || []).join('-').slice(0, MOST_NAME_LETTERS);

/**
 * @param {{title: string, lines: string[], settings: string, draw: function(Object): Object}} chart
 * @param {string} sizeName A key of SIZES.
 */
async function save({title, lines, settings, draw}, sizeName) {
  const size = SIZES[sizeName];
  // Another program may set the text in a slightly wider font.
  const room = 0.94 * (size.width - size.font);
  const spec = {...draw(size), title: {text: wrap(title, `bold ${size.titleFont}px ${FONTS.family}`, room), fontSize: size.titleFont,
    subtitle: lines.flatMap((line) => wrap(line, `${FONTS.small * size.font}px ${FONTS.family}`, room))}};
  // The digest tells apart two charts that differ in anything that the rest of the name leaves out.
  const name = [slug(title), slug(settings), sizeName, digest(JSON.stringify(spec))].filter(Boolean).join('_');
  let svg = await viewOf(spec, size, {renderer: 'none'}).toSVG();
  if (size.inches) {
    svg = svg.replace(/ width="([\d.]+)" height="([\d.]+)"/,
        (_, width, height) => ` width="${size.inches}in" height="${(size.inches * height / width).toFixed(3)}in"`);
  }
  const url = URL.createObjectURL(new Blob([svg], {type: 'image/svg+xml'}));
  element('a', {href: url, download: `${name}.svg`}).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

module.exports = {save, SIZES};
