// The "view" is what the user has chosen, as names and values of text. It is kept after the # of the URL, so a reload
// or a shared link shows the same view. A URL may hold anything, so choice() checks each value against those allowed.

const fromUrl = () => new URLSearchParams(location.hash.slice(1));
let values = fromUrl();

/** @param {string} name @return {string} Free text, which is empty by default. */
const text = (name) => values.get(name) || '';

/**
 * @param {string} name
 * @param {string[]} choices
 * @param {string} fallback For when the view has none of the choices.
 * @return {string}
 */
const choice = (name, choices, fallback = choices[0]) => choices.includes(values.get(name)) ? values.get(name) : fallback;

/** @param {string} name @param {boolean} fallback @return {boolean} */
const flag = (name, fallback = false) => choice(name, ['yes', 'no'], fallback ? 'yes' : 'no') === 'yes';

/** Fixes a default that would otherwise change with the other choices. It enters the URL with the next set(). */
function hold(name, value) {
  values.set(name, value);
}

/** Records a choice, and draws nothing. @param {string} name @param {string|boolean} value '' forgets the choice. */
function set(name, value) {
  if (value === '') values.delete(name);
  else values.set(name, typeof value === 'boolean' ? (value ? 'yes' : 'no') : value);
  try {
    history.replaceState(null, '', `#${values}`);
  } catch (error) {
    // A notebook shows the page in a frame that has no URL to change. The view then lasts until a reload.
    if (error.name !== 'SecurityError') throw error;
  }
}

/** @param {function()} listener Called when the user goes to another URL of this page. */
function onNavigation(listener) {
  addEventListener('hashchange', () => {
    values = fromUrl();
    listener();
  });
}

module.exports = {text, choice, flag, hold, set, onNavigation};
