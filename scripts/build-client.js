// Builds the page of `docketry serve`, which is all in dist/web and asks nothing of any other host.
import { build } from 'esbuild';

const SOURCE = 'src/web/client';

export function buildClient() {
  return build({
    entryPoints: [
      { in: `${SOURCE}/main.tsx`, out: 'app' },
      { in: `${SOURCE}/styles/app.css`, out: 'app' },
      `${SOURCE}/index.html`,
      `${SOURCE}/icon.svg`,
    ],
    outdir: 'dist/web',
    bundle: true,
    minify: true,
    metafile: true,
    format: 'esm',
    target: ['chrome123', 'firefox121', 'safari17.5'],
    loader: { '.html': 'copy', '.svg': 'copy', '.woff2': 'file' },
    assetNames: '[name]',
  });
}
