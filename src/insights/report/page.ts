import { withoutComments } from '../../syntax/markdown/html-blocks.ts';
import { HELPERS } from '../../templates/helpers.ts';
import { lazy } from '../../util/lazy.cjs';
import { pageAssets, pageTemplate } from './assets.ts';
import { drawLinks } from './drawing.ts';
import type { Model } from './model.ts';

/** How many cards of each column are written as HTML. The page's script shows the others on request. */
const CARDS_IN_COLUMN = 8;

export async function renderPage(model: Model): Promise<string> {
  const { items, columns, subject } = model;
  const data = {
    items: items.map(({ ref, title, state, standing, group, note, isLate, place }) => [
      ref,
      title,
      state,
      standing,
      group,
      note,
      +isLate,
      place,
    ]),
    links: model.links.map(({ from, type, to }) => [from, type, to]),
    columns: columns.map((column) => column.items.map(({ key }) => key)),
    cardsInColumn: CARDS_IN_COLUMN,
  };
  const values = {
    ...model,
    columns: columns.map((column) => ({
      ...column,
      count: column.items.length,
      items: column.items.slice(0, CARDS_IN_COLUMN),
    })),
    drawing: await drawLinks(model),
    body: subject && renderMarkdown(subject.body),
    data: JSON.stringify(data).replaceAll('<', '\\u003c'),
    ...pageAssets(),
  };
  return pageTemplate()(values, { helpers: HELPERS }).replace(/[^\t\n -~\xa0-\uffff]/g, '\ufffd');
}

/** HTML in the text stays text, unsafe links stay unlinked, and images are not fetched. */
function renderMarkdown(body: string): string {
  const MarkdownIt = lazy.markdownIt();
  return new MarkdownIt({ html: false })
    .disable('image')
    .render(withoutComments(body).replace(/^\s*# .*/, ''))
    .replace(
      /<li>(\n<p>)?\[([ xX])\] /g,
      (_all, paragraph = '', mark) =>
        `<li class="box">${paragraph}<input type="checkbox" disabled${mark === ' ' ? '' : ' checked'}> `,
    );
}
