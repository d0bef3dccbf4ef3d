import { attempt, DocketryError } from '../util/errors.ts';
import { readFileText, readFolder } from './disk.ts';
import { type IgnorePattern, isIgnored, parseGitignore } from './gitignore.ts';

export interface WalkOptions {
  wantsFile(name: string): boolean;
  wantsFolder(name: string): boolean;
  /** Leave out what git would: ignored files, and other repositories. */
  obeysGit?: boolean;
}

/** The regular files below a folder, as sorted paths from it. Links are not followed, and a closed folder is passed by. */
export function walkFiles(root: string, { wantsFile, wantsFolder, obeysGit }: WalkOptions): string[] {
  const paths: string[] = [];
  const patternsIn = (file: string, folder: string): IgnorePattern[] => {
    const text = obeysGit && attempt(() => readFileText(`${root}/${file}`));
    return typeof text === 'string' ? parseGitignore(text, folder) : [];
  };
  const enter = (folder: string, inherited: IgnorePattern[]): void => {
    const entries = attempt(() => readFolder(`${root}/${folder}`));
    if (entries instanceof DocketryError) return;
    if (obeysGit && folder && entries.some(({ name }) => name === '.git')) return;
    const hasOwn = entries.some((entry) => entry.name === '.gitignore' && entry.isFile());
    const patterns = hasOwn ? [...inherited, ...patternsIn(`${folder}.gitignore`, folder)] : inherited;
    for (const entry of entries) {
      const path = folder + entry.name;
      if (entry.isFile() && wantsFile(entry.name) && !isIgnored(patterns, path)) paths.push(path);
      if (entry.isDirectory() && wantsFolder(entry.name) && !isIgnored(patterns, `${path}/`))
        enter(`${path}/`, patterns);
    }
  };
  enter('', patternsIn('.git/info/exclude', ''));
  return paths.sort();
}
