import { markdownRenderer } from '../../syntax/markdown/render.ts';
import { HELPERS } from '../../templates/helpers.ts';
import { pageAssets, pageTemplate } from './assets.ts';
import { drawLinks } from './drawing.ts';
import type { Model } from './model.ts';

/** How many cards of each column are written as HTML. The page's script shows the others on request. */
const CARDS_IN_COLUMN = 8;

export async function renderPage(model: Model, choice = ''): Promise<string> {
  const { items, columns, subject } = model;
  const data = {
    items: items.map(({ ref, title, state, standing, groups, note, isLate, place }) => [
      ref,
      title,
      state,
      standing,
      groups,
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
    choice,
    columns: columns.map((column) => ({
      ...column,
      count: column.items.length,
      items: column.items.slice(0, CARDS_IN_COLUMN),
    })),
    drawing: await drawLinks(model),
    body: subject && markdownRenderer(subject.body.replace(/^\s*# .*/, ''))(),
    data: JSON.stringify(data).replaceAll('<', '\\u003c'),
    ...pageAssets(),
  };
  return pageTemplate()(values, { helpers: HELPERS }).replace(/[^\t\n -~\xa0-\uffff]/g, '\ufffd');
}
