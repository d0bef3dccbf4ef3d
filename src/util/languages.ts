// The words that records use for a status and a date, in the languages that they are most often written in.
import { memoize } from './memoize.ts';
import { fold } from './words.ts';

export interface Language {
  /** Other words for the labels Title, Status and Date. */
  labels: Record<'title' | 'status' | 'date', string[]>;
  /** The words for a state of that name. The first is the one to write. */
  states: Record<string, string[]>;
  /** What follows "Superseded" before the link. */
  by: string;
}

const language = ([title = '', status = '', date = '']: string[], by: string, states: string): Language => ({
  labels: { title: [title], status: status.split('|'), date: date.split('|') },
  by,
  states: Object.fromEntries(
    ['proposed', 'accepted', 'rejected', 'deprecated', 'superseded'].map((name, index) => [
      name,
      states.split(' ')[index]?.split('|') ?? [],
    ]),
  ),
});

export const LANGUAGES: readonly Language[] = [
  language(
    ['titel', 'status', 'datum'],
    'door',
    'voorgesteld geaccepteerd|aanvaard afgewezen|verworpen verouderd vervangen',
  ),
  language(
    ['titel', 'status', 'datum'],
    'durch',
    'vorgeschlagen akzeptiert|angenommen abgelehnt veraltet ersetzt|abgelöst',
  ),
  language(
    ['titre', 'statut|état', 'date'],
    'par',
    'proposé|proposée accepté|acceptée rejeté|rejetée|refusé déprécié|dépréciée|obsolète remplacé|remplacée',
  ),
  language(
    ['título', 'estado|estatus', 'fecha'],
    'por',
    'propuesto|propuesta aceptado|aceptada rechazado|rechazada obsoleto|obsoleta reemplazado|reemplazada|sustituido',
  ),
  language(
    ['título', 'situação', 'data'],
    'por',
    'proposto|proposta aceito|aceita|aceite rejeitado|rejeitada descontinuado substituído|substituída',
  ),
  language(
    ['titolo', 'stato', 'data'],
    'da',
    'proposto accettato|accettata rifiutato|rifiutata deprecato|deprecata sostituito|sostituita',
  ),
  language(
    ['название', 'статус', 'дата'],
    '',
    'предложено принято|принят отклонено|отклонён устарело заменено|заменён',
  ),
  language(
    ['タイトル', 'ステータス|状態', '日付'],
    '',
    '提案中|提案|提案済み 承認済み|承認|採用 却下 非推奨|廃止 置き換え済み|置き換え',
  ),
  language(['标题', '状态|狀態', '日期'], '', '提议|提议中 已接受|已采纳 已拒绝 已弃用|已废弃 已取代'),
  language(['제목', '상태', '날짜'], '', '제안됨 승인됨|채택됨 거부됨 폐기됨 대체됨'),
];

/** Every name for a label in any language, without case or accents: for `Status`, that includes `statut`. */
export const labelWords = memoize((label): readonly string[] => {
  const key = fold(label);
  if (key !== 'title' && key !== 'status' && key !== 'date') return [key];
  const longer = ['decision', 'adr', 'current'].map((word) => `${word} ${key}`);
  return [...new Set([key, ...longer, ...LANGUAGES.flatMap(({ labels }) => labels[key].map(fold))])];
});

/** Each month's names, without accents: in English, German, Dutch, French, Spanish, Portuguese and Italian. */
export const MONTH_NAMES: readonly string[] = [
  'january januar januari janvier enero janeiro gennaio',
  'february februar februari fevrier febrero fevereiro febbraio',
  'march marz maart mars marzo marco',
  'april avril abril aprile',
  'may mai mei mayo maio maggio',
  'june juni juin junio junho giugno',
  'july juli juillet julio julho luglio',
  'august augustus aout agosto',
  'september septembre septiembre setembro settembre',
  'october oktober octobre octubre outubro ottobre',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dezembro dicembre',
];

const TRANSLATION =
  /(?:\.(?:ar|bn|cs|da|el|fa|fi|he|hi|hu|id|it|nl|no|pl|ro|sv|th|tr|uk|vi)|[._-](?:de|en|es|fr|ja|jp|ko|kr|pt|ru|zh|cn))(?:[-_][a-z]{2,4})?(?=\.(?:md|markdown|mdx)$)/i;

/** The path that `tea.fr.md` or `tea_zh-CN.md` would be a translation of. */
export function originalOf(path: string): string | undefined {
  const original = path.replace(TRANSLATION, '');
  return original === path ? undefined : original;
}
