/* eslint no-unused-vars: ["error", {"varsIgnorePattern": "^(register|load)$"}] */
// The page is one file, so its scripts and Vega's are registered as CommonJS modules.
const modules = new Map();

function register(name, factory) {
  modules.set(name, {factory, module: null});
}

function load(name) {
  // Debian installs vega-selections as vega-selection.
  const entry = modules.get(name) || modules.get(name.replace(/s$/, ''));
  if (!entry.module) {
    entry.module = {exports: {}};
    entry.factory(entry.module.exports, entry.module, load);
  }
  return entry.module.exports;
}

load.has = (name) => modules.has(name);
