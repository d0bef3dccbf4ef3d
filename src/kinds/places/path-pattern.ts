import { DocketryError } from '../../util/errors.ts';
import { literal } from '../../util/words.ts';

/** A `{{name}}` or `{{helper name}}` in a path. */
export interface Placeholder {
  key: string;
  name: string;
  helper: string | undefined;
}

/** The key under which a match gives the folders that `**` stood for. */
export const SUBFOLDERS = '**';

const PLACEHOLDER = /\{\{\s*(?:(\w+)\s+)?([\w-]+)\s*\}\}/g;

/** A `*` stands for any characters of one name. */
const fixedText = (text: string): string => text.split(/\*+/).map(literal).join('[^/]*');

/** A path template that works both ways: it writes a record's path, and reads the values out of one. */
export class PathPattern {
  /** The shape of a value that is any number of folders, or none. */
  static readonly ANY_FOLDERS = '.+';

  readonly source: string;
  readonly placeholders: Placeholder[] = [];
  /** The placeholders in the file's own name. */
  readonly inName: Placeholder[];
  /** The folders that it begins with, up to the first placeholder. */
  readonly fixedFolders: string[];
  /**
   * How deep the file lies in a folder that is named by its slug or number: 1 for `{{slug}}/index.md`. It is 0 where
   * there is no such folder.
   */
  readonly depthInRecordFolder: number;
  private readonly keys: string[] = [];
  private readonly whole: RegExp;
  /** A test for each level of folders; undefined from the level on which any folder will do. */
  private readonly folders: (RegExp | undefined)[] = [];

  /** `shapeOf` gives the regular expression for a placeholder's value. */
  constructor(source: string, shapeOf: (placeholder: Placeholder, isWholeFolder: boolean) => string) {
    this.source = source;
    const segments = source.split('/');
    let expression = '';
    let nameStart = 0;
    segments.forEach((segment, index) => {
      if (segment === SUBFOLDERS) {
        this.keys.push(SUBFOLDERS);
        this.folders.push(undefined);
        expression += '((?:[^/]+/)*)';
        return;
      }
      nameStart = this.placeholders.length;
      const isFolder = index < segments.length - 1;
      const isWholeFolder = isFolder && /^\{\{[^{}]*\}\}$/.test(segment);
      const part = this.compile(segment, (placeholder) => shapeOf(placeholder, isWholeFolder));
      const isAnyDepth = part === `(${PathPattern.ANY_FOLDERS})`;
      if (isFolder) this.folders.push(isAnyDepth ? undefined : new RegExp(`^${part}$`, 'i'));
      // Where any depth is read, a file may also sit directly above the folder of its field.
      const isOptional =
        isAnyDepth || (isWholeFolder && segments[index + 1] === SUBFOLDERS && segment !== '{{state}}');
      expression += !isFolder ? part : isOptional ? `(?:${part}/)?` : `${part}/`;
    });
    this.inName = this.placeholders.slice(nameStart);
    const named = segments.slice(0, -1).findLastIndex((one) => /\b(slug|number)\s*\}\}/.test(one));
    this.depthInRecordFolder =
      named === -1 || segments.includes(SUBFOLDERS, named) ? 0 : segments.length - 1 - named;
    this.whole = new RegExp(`${expression}$`, 'iy');
    this.fixedFolders = segments.slice(
      0,
      segments.findIndex((one, at) => /[{*]/.test(one) || at === segments.length - 1),
    );
  }

  private compile(segment: string, shapeOf: (placeholder: Placeholder) => string): string {
    let expression = '';
    let end = 0;
    for (const match of segment.matchAll(PLACEHOLDER)) {
      const placeholder = toPlaceholder(match[1], match[2] ?? '');
      this.placeholders.push(placeholder);
      this.keys.push(placeholder.key);
      expression += `${fixedText(segment.slice(end, match.index))}(${shapeOf(placeholder)})`;
      end = match.index + match[0].length;
    }
    if (/[{}]/.test(segment.replace(PLACEHOLDER, ''))) {
      throw new DocketryError(
        'invalid-kind',
        `a path takes only {{name}} and {{helper name}}, not '${segment}'`,
      );
    }
    return expression + fixedText(segment.slice(end));
  }

  static oneOf(texts: readonly string[]): string {
    return texts.map(literal).join('|');
  }

  has(name: string): boolean {
    for (const placeholder of this.placeholders) if (placeholder.name === name) return true;
    return false;
  }

  /** Whether a matching file could be in or below this folder. */
  mayEnter(folders: readonly string[]): boolean {
    for (const [depth, folder] of folders.entries()) {
      if (depth >= this.folders.length) return false;
      const test = this.folders[depth];
      if (!test) return true;
      if (!test.test(folder)) return false;
    }
    return true;
  }

  /** What comes before `start` is left out. */
  match(path: string, start = 0): Record<string, string> | undefined {
    this.whole.lastIndex = start;
    const match = this.whole.exec(path);
    if (!match) return undefined;
    const values: Record<string, string> = {};
    for (let index = 0; index < this.keys.length; index++) {
      const key = this.keys[index];
      const value = match[index + 1];
      if (key && value) values[key] = value;
    }
    return values;
  }

  /** An empty value drops its folder. */
  render(partFor: (placeholder: Placeholder) => string, subfolders = ''): string {
    return this.source
      .split('/')
      .map((segment) =>
        segment === SUBFOLDERS
          ? subfolders.slice(0, -1)
          : segment.replace(PLACEHOLDER, (_all, helper, name) => partFor(toPlaceholder(helper, name))),
      )
      .filter(Boolean)
      .join('/');
  }
}

function toPlaceholder(given: string | undefined, name: string): Placeholder {
  // Every value in a path is in kebab case anyway.
  const helper = given === 'kebabCase' ? undefined : given;
  return { key: helper ? `${helper} ${name}` : name, name, helper };
}
