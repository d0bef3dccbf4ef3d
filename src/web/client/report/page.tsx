// The status page: the overview with a board, a filter and a panel of details, all from data in the page.
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Item, Listed, Standing, StatusPage } from '../../../insights/overview/model.ts';
import { formatDate } from '../../../util/date-format.ts';
import { ColumnHeading, RecordAddress, ShowMore, Steps } from '../parts/card.tsx';
import { Empty } from '../parts/controls.tsx';
import { Dialog, DialogHeader } from '../parts/dialog.tsx';
import { Graph, Groups, List, Section, Summary } from '../parts/overview.tsx';
import { classes, shortDate, spaced } from '../parts/words.ts';

const MOST = { cards: 8, moreCards: 50, rows: 200 };
const ADDRESS = '#record-';

const addressOf = (record: object): string => `${ADDRESS}${'index' in record ? record.index : ''}`;
const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
const stateOf = ({ state }: Item): string => spaced(state?.name ?? '');

/** The data as the file holds it. Items are rows that share their states, which halves a large page. */
export function pack(page: StatusPage) {
  const states = [...new Set(page.items.map(({ state }) => state))];
  const items = page.items.map(
    ({ ref, kind, code, title, state, standing, groups, note, isLate, place }) =>
      [ref, kind, code, title, states.indexOf(state), standing, groups, note, +isLate, place] as const,
  );
  return { ...page, states, items };
}

export const unpack = ({ states, items, ...page }: ReturnType<typeof pack>): StatusPage => ({
  ...page,
  items: items.map(([ref, kind, code, title, state, standing, groups, note, late, place], index) => {
    return {
      index,
      ref,
      kind,
      code,
      title,
      state: states[state] ?? null,
      standing,
      groups,
      note,
      isLate: !!late,
      place,
    };
  }),
});

/** `ownText` is HTML. A browser keeps what the file has in its place, which its owner may have edited. */
export function Page({ page, ownText = '' }: { page: StatusPage; ownText?: string }) {
  const { title, date, commit, subject, items, unreadable } = page;
  const day = formatDate(date, 'MMMM D, YYYY');
  const [filter, setFilter] = useState('');
  const [opened, setOpened] = useState<Item | string>();
  const found = useMemo(() => matching(items, filter), [items, filter]);
  const isFound = ({ index }: Pick<Item, 'index'>): boolean => !found || found.has(index);
  const foundIn = ({ rows }: Listed<Item>): Listed => ({ rows: rows.filter(isFound) });
  const groups = found && new Set(items.filter(isFound).flatMap((item) => item.groups));
  useLayoutEffect(() => {
    addEventListener('click', (event) => {
      const link = event.target instanceof Element ? event.target.closest('a') : null;
      const address = link?.getAttribute('href');
      if (!address?.startsWith(ADDRESS)) return;
      event.preventDefault();
      setOpened(items[Number(address.slice(ADDRESS.length))]);
    });
  }, [items]);
  return (
    <RecordAddress.Provider value={addressOf}>
      <main class="overview">
        <header class="whole">
          <div>
            <p class="muted">
              {subject ? [subject.ref, subject.state].filter(Boolean).join(' · ') : 'Status'} ·{' '}
              <time dateTime={date}>{day}</time>
            </p>
            <h1>{title}</h1>
          </div>
          {items.length > 0 && (
            <Filter onInput={setFilter} status={found && `${found.size} of ${items.length} records`} />
          )}
        </header>
        <div class="whole prose" dangerouslySetInnerHTML={{ __html: ownText }} />
        <Summary progress={page.progress} tallies={items.length ? page.tallies : []} />
        {!!subject?.steps.length && <Steps steps={subject.steps} />}
        {items.length > 0 && (
          <>
            <Groups
              groups={page.groups.filter(({ name }) => !groups || groups.has(name))}
              onOpen={setOpened}
            />
            <div class="stack">
              <List
                title="Next up"
                list={foundIn(page.next)}
                whenEmpty={found ? '' : 'No open work can start now.'}
              />
              <List
                title="Shipped"
                list={foundIn(page.shipped)}
                whenEmpty={found ? '' : 'Nothing is finished yet.'}
              />
            </div>
            <Section title="Board" class="whole">
              <div class="board">
                {page.columns.map(({ label, standing, items: inColumn }) => (
                  <Column
                    key={label}
                    {...{ label, standing }}
                    items={inColumn.flatMap((index) => items[index] ?? []).filter(isFound)}
                  />
                ))}
              </div>
            </Section>
          </>
        )}
        {!items.length && !subject && (
          <Empty icon="overview" title="There are no records with progress to show yet" />
        )}
        <Graph graph={page.graph} isFaint={(node) => !isFound(node)} />
        {subject?.html && <article class="whole prose" dangerouslySetInnerHTML={{ __html: subject.html }} />}
        <footer class="whole muted">
          {unreadable > 0 && `${unreadable} files or entries could not be read and are left out. `}
          Made by docketry from the records as they were on {day}
          {commit && `, at commit ${commit}`}.
        </footer>
      </main>
      {opened !== undefined && <Panel page={page} opened={opened} onClose={() => setOpened(undefined)} />}
    </RecordAddress.Provider>
  );
}

/** The positions of the items that have every word. Undefined with no words. */
function matching(items: Item[], filter: string): Set<number> | undefined {
  const words = fold(filter).split(/\s+/).filter(Boolean);
  if (!words.length) return undefined;
  const hasAll = (item: Item): boolean => {
    const text = fold(
      [item.ref, item.title, stateOf(item), item.standing, ...item.groups, item.note].join(' '),
    );
    return words.every((word) => text.includes(word));
  };
  return new Set(items.filter(hasAll).map(({ index }) => index));
}

function Filter({ status, onInput }: { status: string | undefined; onInput(text: string): void }) {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.target === input.current || document.querySelector('dialog')) return;
      event.preventDefault();
      input.current?.focus();
    });
  }, []);
  return (
    <search>
      <input
        ref={input}
        class="input"
        type="search"
        placeholder="Filter records"
        aria-label="Filter records"
        aria-keyshortcuts="/"
        autocomplete="off"
        onInput={(event) => onInput(event.currentTarget.value)}
      />
      <p class="count" role="status">
        {status}
      </p>
    </search>
  );
}

function Column({ label, standing, items }: { label: string; standing: Standing; items: Item[] }) {
  const [limit, setLimit] = useState(MOST.cards);
  return (
    <section class="column" aria-label={label}>
      <ColumnHeading {...{ label, standing }} count={items.length} />
      <ul>
        {items.slice(0, limit).map((item) => (
          <li key={item.index}>
            <a class="card" href={addressOf(item)}>
              <span class="above">
                {item.ref}
                {item.note && <span class={classes(item.isLate && 'error')}> · {shortDate(item.note)}</span>}
              </span>
              <span class="title">{item.title}</span>
            </a>
          </li>
        ))}
        <ShowMore left={items.length - limit} onClick={() => setLimit(limit + MOST.moreCards)} />
      </ul>
    </section>
  );
}

const listed = (rows: Listed['rows']): Listed => ({ count: rows.length, rows: rows.slice(0, MOST.rows) });

/** The details of an item, or of the group that has this name. */
function Panel({ page, opened, onClose }: { page: StatusPage; opened: Item | string; onClose(): void }) {
  const isGroup = typeof opened === 'string';
  const title = isGroup ? opened : opened.title;
  return (
    <Dialog key={isGroup ? opened : opened.index} label={title} class="details" onClose={onClose}>
      <DialogHeader title={title} onClose={onClose} />
      <div class="padded">
        {isGroup ? (
          <GroupDetails items={page.items.filter(({ groups }) => groups.includes(opened))} />
        ) : (
          <ItemDetails page={page} item={opened} />
        )}
      </div>
    </Dialog>
  );
}

function GroupDetails({ items }: { items: Item[] }) {
  const having = (...standings: Standing[]): Item[] =>
    items.filter(({ standing }) => standings.includes(standing));
  const withNotes = (some: Item[]): Listed => listed(some.map((item) => ({ ...item, reason: item.note })));
  const pending = [...having('active'), ...having('blocked'), ...having('open', 'parked')];
  return (
    <>
      <List title="Pending" list={listed(pending.map((item) => ({ ...item, reason: stateOf(item) })))} />
      <List title="Shipped" list={withNotes(having('done', 'settled'))} />
      <List title="Dropped" list={withNotes(having('dropped'))} />
    </>
  );
}

function ItemDetails({ page: { items, links }, item }: { page: StatusPage; item: Item }) {
  const isBlocked = item.standing === 'blocked' && stateOf(item) !== 'blocked';
  const facts = {
    Ref: item.ref,
    State: stateOf(item) + (isBlocked ? ', blocked' : ''),
    Group: item.groups.join(', '),
    Note: item.note,
    File: item.place,
  };
  const linked = (near: 0 | 2, far: 0 | 2): Listed =>
    listed(
      links.flatMap((link) => {
        const other = link[near] === item.index && items[link[far]];
        return other ? { ...other, reason: `${spaced(link[1])} · ${stateOf(other)}` } : [];
      }),
    );
  return (
    <>
      <dl>
        {Object.entries(facts).map(
          ([name, value]) =>
            value && (
              <div key={name}>
                <dt class="muted">{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      <List title="Links to" list={linked(0, 2)} />
      <List title="Linked from" list={linked(2, 0)} />
    </>
  );
}
