// Draws a page from the user's choices (view.js), and draws it again when they or the window's width change. The
// keyboard's focus and the scrolling stay where they were: old and new elements are matched by their `name` attributes.
const {element} = require('./dom');
const view = require('./view');

const main = element('main', {});
let build = null;
let drawnWidth = 0;

/** @param {Element} root @param {Element} old @return {?Element} The element under `root` with the tag and name of `old`. */
const twinOf = (root, old) => [...root.querySelectorAll(`${old.tagName}[name]`)]
    .find((each) => each.getAttribute('name') === old.getAttribute('name'));

/** @param {Element} node @return {Element[]} The node and its ancestors, up to a child of a <main>. */
const pathOf = (node) => node.tagName === 'MAIN' ? [] : [node, ...pathOf(node.parentNode)];

/**
 * Replaces the page with the newly built one, except that the drop-down `list` and its ancestors stay in the document.
 * `twin` is the list's counterpart in the new page. A list that was replaced would forget the letters that the user has
 * typed so far.
 */
function replaceAround(list, twin) {
  Object.assign(list, {selectedIndex: twin.selectedIndex, onchange: twin.onchange});
  const fresh = pathOf(twin);
  pathOf(list).forEach((kept, depth) => {
    const siblings = [...fresh[depth].parentNode.childNodes];
    const place = siblings.indexOf(fresh[depth]);
    for (const old of [...kept.parentNode.childNodes]) if (old !== kept) old.remove();
    kept.before(...siblings.slice(0, place));
    kept.after(...siblings.slice(place + 1));
  });
}

function redraw() {
  const [scrolled, focused] = [scrollY, document.activeElement];
  const sideways = [...main.querySelectorAll('.scrolls')].map((old) => [old, old.scrollLeft]);
  drawnWidth = main.clientWidth;
  main.style.minHeight = `${main.offsetHeight}px`;
  const fresh = element('main', {}, ...build());
  const twin = main.contains(focused) && twinOf(fresh, focused);
  if (twin && twin.tagName === 'SELECT' && twin.isEqualNode(focused) && pathOf(twin).length === pathOf(focused).length) {
    replaceAround(focused, twin);
  } else {
    main.replaceChildren(...fresh.childNodes);
    if (twin) twin.focus({preventScroll: true});
  }
  // Restore the scrolling in the next frame, when the charts have their heights.
  requestAnimationFrame(() => {
    main.style.removeProperty('min-height');
    if (scrolled) scrollTo(0, scrolled);
  });
  for (const [old, left] of sideways) if (left && twinOf(main, old)) twinOf(main, old).scrollLeft = left;
}

/**
 * Starts the page. Call it once.
 * @param {string} title
 * @param {function(): Node[]} parts Makes all that is under the title, from the data and the view alone.
 */
function show(title, parts) {
  build = parts;
  document.title = `${title} – tailors`;
  document.body.append(element('h1', {}, title), main);
  redraw();
  view.onNavigation(redraw);
  let resizing = null;
  addEventListener('resize', () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => main.clientWidth !== drawnWidth && redraw(), 150);
  });
}

/** @return {Object} The JSON that the program put in the page. */
const pageData = () => JSON.parse(document.getElementById('data').textContent);

module.exports = {show, redraw, pageData};
