// Views mark colours with Unicode non-characters, which only `forTerminal` turns into escape codes. Any control
// character that it finds must therefore come from a file or an argument, and is replaced with a harmless one.

const CODES = [0, 1, 2, 31, 32, 33, 36];
const mark = (code: number): string => String.fromCharCode(0xfdd0 + CODES.indexOf(code));
const styled =
  (code: number) =>
  (text: string): string =>
    text && mark(code) + text + mark(0);

export const bold = styled(1);
export const dim = styled(2);
export const red = styled(31);
export const green = styled(32);
export const yellow = styled(33);
export const cyan = styled(36);

export function hasColor(stream: { isTTY?: boolean }): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined
    ? Boolean(stream.isTTY) && TERM !== 'dumb'
    : !['0', 'false'].includes(FORCE_COLOR);
}

const BREAKS = /[\t\n]/;

export const inOneCell = (text: string): string => (BREAKS.test(text) ? text.split(BREAKS).join(' ') : text);

export function withoutControls(text: string): string {
  return text.replace(/[^\t\n -~\xa0-\u2029\u202f-\u2065\u206a-\uffff]/g, '\ufffd');
}

export function forTerminal(text: string, color: boolean): string {
  return withoutControls(text).replace(/[\ufdd0-\ufdd6]/g, (found) =>
    color ? `\x1b[${CODES[found.charCodeAt(0) - 0xfdd0]}m` : '',
  );
}
