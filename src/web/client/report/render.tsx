// Writes the status page as one file, which can be read even without its script. This runs in Node.
import { renderToString } from 'preact-render-to-string';
import type { PageRenderer } from '../../../insights/overview/model.ts';
import { Page, pack } from './page.tsx';

/** The build fills this in. `policy` lets no script but this one run, and nothing be fetched. */
declare const ASSETS: { script: string; style: string; policy: string };

export const renderPage: PageRenderer['renderPage'] = (page, options) =>
  [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    '<meta name="generator" content="docketry">',
    ...(options ? [`<meta name="docketry-parts" content="${options.replaceAll('&', '&amp;')}">`] : []),
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${ASSETS.policy}">`,
    renderToString(<title>{page.title} · Status</title>),
    '<link rel="icon" href="data:,">',
    `<style>${ASSETS.style}</style>`,
    '</head>',
    '<body>',
    renderToString(
      <div id="page">
        <Page page={page} ownText="<!-- docketry:text --><!-- docketry:end-text -->" />
      </div>,
    ),
    `<script id="data" type="application/json">${JSON.stringify(pack(page)).replaceAll('<', '\\u003c')}</script>`,
    `<script type="module">${ASSETS.script}</script>`,
    '</body>',
    '</html>\n',
  ].join('\n');
