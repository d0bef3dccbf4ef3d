// The status page's filter and panel. Records' text only ever becomes text nodes.
const one = (selector, within = document) => within.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const fold = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

const data = JSON.parse(one('#data').textContent);
const items = data.items.map(([ref, title, state, standing, groups, note, isLate, place], key) => ({
  key,
  ref,
  title,
  state,
  standing,
  groups,
  group: groups.join(', '),
  note,
  isLate,
  place,
}));
const [dialog, filter] = [one('dialog'), one('#filter')];
const limits = data.columns.map(() => data.cardsInColumn);
const PANEL_LENGTH = 200;

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children.filter(Boolean));
  return made;
}

function row(item, aside = item.note) {
  const meta = element(
    'span',
    'meta',
    element('span', 'ref', item.ref),
    aside && element('span', item.isLate && aside === item.note ? 'late' : '', aside),
  );
  const button = element('button', `item ${item.standing}`, element('span', 'title', item.title), meta);
  button.dataset.open = item.key;
  return element('li', '', button);
}

function list(heading, rows, toRow = row) {
  if (!rows.length) return [];
  const more = rows.length > PANEL_LENGTH && element('li', 'empty', `and ${rows.length - PANEL_LENGTH} more`);
  return [
    element('h3', '', `${heading} `, element('span', 'count', String(rows.length))),
    element('ul', 'list surface', ...rows.slice(0, PANEL_LENGTH).map((entry) => toRow(entry)), more),
  ];
}

function openPanel(title, ...content) {
  one('#panel-title').textContent = title;
  one('#panel').replaceChildren(...content);
  if (dialog.open) one('button', dialog).focus();
  else dialog.showModal();
}

function openGroup(name) {
  const having = (...standings) =>
    items.filter((item) => item.groups.includes(name) && standings.includes(item.standing));
  openPanel(
    name,
    ...list('Pending', [...having('active'), ...having('blocked'), ...having('open', 'parked')], (item) =>
      row(item, item.state),
    ),
    ...list('Shipped', having('done', 'settled')),
    ...list('Dropped', having('dropped')),
  );
}

function openItem(item) {
  const isBlocked = item.standing === 'blocked' && item.state !== 'blocked';
  const facts = {
    Ref: item.ref,
    State: item.state + (isBlocked ? ', blocked' : ''),
    Group: item.group,
    Note: item.note,
    File: item.place,
  };
  const pairs = Object.entries(facts).flatMap(([name, value]) =>
    value ? [element('dt', '', name), element('dd', '', value)] : [],
  );
  const outgoing = data.links.flatMap(([from, type, to]) => (from === item.key ? [[type, to]] : []));
  const incoming = data.links.flatMap(([from, type, to]) => (to === item.key ? [[type, from]] : []));
  const linkRow = ([type, key]) => row(items[key], `${type.replaceAll('_', ' ')} · ${items[key].state}`);
  openPanel(
    item.title,
    element('dl', 'facts', ...pairs),
    ...list('Links to', outgoing, linkRow),
    ...list('Linked from', incoming, linkRow),
  );
}

function applyFilter() {
  const words = fold(filter.value).split(/\s+/).filter(Boolean);
  const matches = (item) => {
    item.words ??= fold([item.ref, item.title, item.state, item.standing, item.group, item.note].join(' '));
    return words.every((word) => item.words.includes(word));
  };
  const found = words.length ? items.filter(matches) : items;
  const keys = new Set(found.map(({ key }) => key));
  const groups = new Set(found.flatMap((item) => item.groups));
  one('#matches').textContent = words.length ? `${found.length} of ${items.length} records` : '';
  for (const card of all('[data-group]')) card.parentElement.hidden = !groups.has(card.dataset.group);
  for (const line of all('.pair [data-key]')) line.hidden = !keys.has(Number(line.dataset.key));
  for (const node of all('.node')) node.classList.toggle('faded', !keys.has(Number(node.dataset.key)));
  all('.column').forEach((column, index) => {
    const shown = data.columns[index].filter((key) => keys.has(key));
    one('ul', column).replaceChildren(...shown.slice(0, limits[index]).map((key) => row(items[key])));
    one('.count', column).textContent = shown.length;
    const left = shown.length - limits[index];
    Object.assign(one('.more', column), { hidden: left <= 0, textContent: `Show more (${left} left)` });
  });
}

document.addEventListener('click', ({ target }) => {
  const { open, group } = target.closest('[data-open], [data-group]')?.dataset ?? {};
  if (open) openItem(items[open]);
  else if (group) openGroup(group);
  else if (target === dialog) dialog.close();
  else if (target.matches('.more')) {
    limits[all('.more').indexOf(target)] += 50;
    applyFilter();
  }
});

document.addEventListener('keydown', (event) => {
  if (event.key === '/' && filter && event.target !== filter && !dialog.open) filter.focus();
  else if (['Enter', ' '].includes(event.key) && event.target.matches('.node'))
    openItem(items[event.target.dataset.open]);
  else return;
  event.preventDefault();
});

if (filter) {
  one('.tools').hidden = false;
  filter.addEventListener('input', applyFilter);
  applyFilter();
}
