import { shorten } from '../../../util/words.ts';
import type { Mention } from '../../protocol/replies.ts';

export { capitalize, counted, spaced } from '../../../util/words.ts';

export const nameOf = ({ code, title }: Mention): string =>
  /\D/.test(code) ? code : `“${shorten(title, 48)}”`;

/** Such as "Mar 2", with the year if it is not this one. Text that is no date stays as it is. */
export function shortDate(text: string): string {
  const date = new Date(text.length === 10 ? `${text}T00:00` : text);
  if (!/^\d{4}-\d\d-\d\d/.test(text) || Number.isNaN(date.getTime())) return text;
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  const time = text.length > 10 && ({ hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const);
  return date.toLocaleString('en', { month: 'short', day: 'numeric', year, ...time });
}

export function ago(time: string): string {
  const minutes = Math.floor((Date.now() - Date.parse(time)) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${minutes} min ago`;
  if (minutes < 24 * 60) return `${Math.floor(minutes / 60)} h ago`;
  return minutes < 7 * 24 * 60 ? `${Math.floor(minutes / 1440)} d ago` : shortDate(time.slice(0, 10));
}

/** Such as 12,000. Node would take longer to load `Intl` than to write a status page. */
export const numeral = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');
