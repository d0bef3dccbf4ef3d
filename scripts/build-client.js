// Builds the page of `docketry serve`, which is all in dist/web, and the renderer of the status page.
import { createHash } from 'node:crypto';
import { build } from 'esbuild';
import { BUNDLER_OPTIONS } from './bundler.js';

const SOURCE = 'src/web/client';
const FOR_BROWSERS = {
  bundle: true,
  minify: true,
  metafile: true,
  format: 'esm',
  target: ['chrome123', 'firefox121', 'safari17.5'],
};

export function buildClient() {
  return build({
    ...FOR_BROWSERS,
    entryPoints: [
      { in: `${SOURCE}/main.tsx`, out: 'app' },
      { in: `${SOURCE}/styles/app.css`, out: 'app' },
      `${SOURCE}/index.html`,
      `${SOURCE}/icon.svg`,
    ],
    outdir: 'dist/web',
    loader: { '.html': 'copy', '.svg': 'copy', '.woff2': 'file' },
    assetNames: '[name]',
  });
}

/** The status page is one file, so its renderer holds its script and its style. */
export async function buildReport() {
  const { outputFiles } = await build({
    ...FOR_BROWSERS,
    entryPoints: [`${SOURCE}/report/main.tsx`, `${SOURCE}/styles/report.css`],
    outdir: 'dist',
    write: false,
    loader: { '.svg': 'dataurl' },
  });
  const [script, style] = ['.js', '.css'].map(
    (end) => outputFiles.find(({ path }) => path.endsWith(end)).text,
  );
  const named = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  // The graph's boxes are placed by their `style` attributes.
  const policy = `default-src 'none'; img-src data:; style-src ${named(style)}; style-src-attr 'unsafe-inline'; script-src ${named(script)}`;
  return build({
    ...BUNDLER_OPTIONS,
    entryPoints: [`${SOURCE}/report/render.tsx`],
    outfile: 'dist/report.cjs',
    define: { ASSETS: JSON.stringify({ script, style, policy }) },
  });
}
