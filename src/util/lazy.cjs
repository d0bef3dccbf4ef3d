// Libraries that are slow to set up, and that most commands do not need. `lazy.yaml()` loads yaml on its first call.
// Call it where the library is used, and never at the top of a module. Types can be imported as usual.
//
// This file is CommonJS because only `require` loads on demand without making every caller async.
// esbuild bundles what is required here, and still runs it only on that first call.

/** @import MarkdownIt from 'markdown-it' with { 'resolution-mode': 'import' } */

/**
 * @template T
 * @param {() => T} load
 * @returns {() => T}
 */
function once(load) {
  let library;
  return () => (library ??= load());
}

exports.lazy = {
  crypto: once(() => require('node:crypto')),
  net: once(() => require('node:net')),

  changeCase: once(() => require('change-case')),
  csv: once(() => require('csv-parse/sync')),
  // An instance of our own, since plop registers its users' helpers on the shared one.
  handlebars: once(() => require('handlebars').create()),
  jsonc: once(() => require('jsonc-parser')),
  /** @type {() => typeof MarkdownIt} */
  markdownIt: once(() => require('markdown-it')),
  pluralize: once(() => require('pluralize')),
  slugify: once(() => require('slugify')),
  titleCase: once(() => require('title-case')),
  toml: once(() => require('smol-toml')),
  tomlTree: once(() => require('toml-eslint-parser')),
  vm: once(() => require('node:vm')),
  yaml: once(() => require('yaml')),
  zod: once(() => require('./zod.js')),
};
