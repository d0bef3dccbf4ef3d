// The view is in the address: /board/task?where=priority%3DHigh&open=task:3
import { signal } from '@preact/signals';

const PARAMETERS = ['where', 'sort', 'group', 'all', 'open'] as const;

export type Route = {
  view: 'overview' | 'board' | 'table';
  kind?: string | undefined;
} & { [Name in (typeof PARAMETERS)[number]]?: string | undefined };

function parse({ pathname, searchParams }: URL): Route {
  const [, view, kind] = pathname.split('/');
  const parameters = Object.fromEntries(
    PARAMETERS.map((name) => [name, searchParams.get(name) || undefined]),
  );
  const isList = view === 'table' || (view === 'board' && kind);
  return isList
    ? { view, kind: kind || undefined, ...parameters }
    : { view: 'overview', open: parameters.open };
}

export const route = signal(parse(new URL(location.href)));

export function addressOf(to: Route): string {
  const path = to.view === 'overview' ? '/' : `/${to.view}${to.kind ? `/${to.kind}` : ''}`;
  const query = new URLSearchParams(PARAMETERS.flatMap((name) => (to[name] ? [[name, to[name]]] : [])));
  return query.size ? `${path}?${String(query).replaceAll('%3A', ':')}` : path;
}

export const addressOfRecord = (ref: string): string => addressOf({ ...route.value, open: ref });

export function go(to: Route, how: 'pushState' | 'replaceState' = 'pushState'): void {
  if (addressOf(to) === addressOf(route.value)) return;
  history[how](null, '', addressOf(to));
  route.value = to;
}

/** Changes the present view without adding to the browser's history. */
export const adjust = (changes: Partial<Route>): void => go({ ...route.value, ...changes }, 'replaceState');

export const openRecord = (ref: string | undefined): void => go({ ...route.value, open: ref });

addEventListener('popstate', () => {
  route.value = parse(new URL(location.href));
});

// Links are real, so that they can be copied or opened in a tab. A plain click on one stays in the page.
addEventListener('click', (event) => {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  const address = link?.getAttribute('href');
  if (!link || !address || link.target || event.metaKey || event.ctrlKey || event.shiftKey) return;
  event.preventDefault();
  const to = parse(new URL(address, location.href));
  if (address.startsWith('#'))
    document.getElementById(decodeURIComponent(address.slice(1)))?.scrollIntoView();
  else if (address.startsWith('?')) openRecord(to.open);
  else go(to);
});
