// What both bundles are built with. Reading one bundle is several times quicker than resolving a few hundred modules.
export const BUNDLER_OPTIONS = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: true,
  metafile: true,
  alias: {
    // The Node build of yaml prints its tokens if LOG_TOKENS or LOG_STREAM is set, which would spoil our output.
    yaml: './node_modules/yaml/browser/index.js',
    // The main build hides its requires from a bundler.
    'jsonc-parser': './node_modules/jsonc-parser/lib/esm/main.js',
  },
};
