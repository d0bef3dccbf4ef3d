// Edits to the text of docketry.yaml that leave the rest of it as it is.

import { parseYaml, yamlScalar } from '../syntax/front-matter/yaml.ts';
import { lazy } from '../util/lazy.cjs';
import { insertAt, splice, startOfLine } from '../util/splice.ts';

/** Adds pairs such as `adr: {}` under `kinds`. */
export function withKinds(text: string, pairs: readonly string[]): string {
  const { contents } = parseYaml(text).document;
  const { isMap, isScalar } = lazy.yaml();
  if (!pairs.length || !isMap(contents)) return text;
  const lines = (margin: string): string => pairs.map((pair) => `${margin}${pair}\n`).join('');
  const pair = contents.items.find(({ key }) => isScalar(key) && key.value === 'kinds');
  if (!pair)
    return contents.flow
      ? insertAt(text, contents.range[0] + 1, ` kinds: { ${pairs.join(', ')} },`)
      : `${text}kinds:\n${lines('  ')}`;
  const { key, value } = pair;
  if (!isMap(value))
    return `${text.slice(0, key.range[1])}: { ${pairs.join(', ')} }${text.slice(value?.range[1]).replace(/^#/, ' #')}`;
  const [start] = value.range;
  if (value.flow) return insertAt(text, start + 1, ` ${pairs.join(', ')}${value.items.length ? ',' : ' '}`);
  return insertAt(text, startOfLine(text, start), lines(text.slice(startOfLine(text, start), start)));
}

const folderText = (dir: string): string => yamlScalar(dir || '.', undefined, true);

export function dirSetting(dirs: readonly string[]): string {
  return dirs.length === 1 ? folderText(dirs[0] ?? '') : `[${dirs.map(folderText).join(', ')}]`;
}

/** Gives a kind that is listed already these folders, after those that it has. */
export function withFolders(text: string, kind: string, added: readonly string[]): string {
  const { document } = parseYaml(text);
  const { isMap, isNode, isSeq } = lazy.yaml();
  const [settings, dir] = [
    document.getIn(['kinds', kind], true),
    document.getIn(['kinds', kind, 'dir'], true),
  ];
  const spanOf = (node: unknown) => {
    const [start = 0, end = start] = (isNode(node) && node.range) || [];
    return { start, end };
  };
  const more = added.map(folderText);
  if (isSeq(dir)) {
    const last = spanOf(dir.items.at(-1));
    if (dir.flow) return insertAt(text, last.end, `, ${more.join(', ')}`);
    const bullet = text.slice(startOfLine(text, last.start), last.start);
    return insertAt(text, text.indexOf('\n', last.end), more.map((one) => `\n${bullet}${one}`).join(''));
  }
  if (isNode(dir))
    return splice(text, spanOf(dir), `[${[folderText(String(dir.toJSON())), ...more].join(', ')}]`);
  const pair = `dir: ${dirSetting(added)}`;
  const span = spanOf(settings);
  if (!isMap(settings) || !settings.items.length) {
    const start = text.slice(0, span.start).trimEnd().length;
    return splice(text, { start, end: span.end }, ` { ${pair} }${text[span.end] === '#' ? ' ' : ''}`);
  }
  if (settings.flow) return insertAt(text, span.start + 1, ` ${pair},`);
  return insertAt(text, span.start, `${pair}\n${text.slice(startOfLine(text, span.start), span.start)}`);
}
