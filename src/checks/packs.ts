// Finds the templates that an npm package of kinds would lose when it is packed.

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { layeredFolder } from '../kinds/layered-folder.ts';
import { attempt } from '../util/errors.ts';
import { templateFolders } from '../workspace/template-folders.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Found } from './rule.ts';

/** npm packs none of these, whatever `files` says. */
const NEVER_PACKED = /(^|\/)\.(gitignore|npmignore|npmrc)$/;

/** Only for a package that is being written here: in an installed one it is too late. */
export function checkPacks(workspace: Workspace): Found[] {
  const packages = templateFolders(workspace).filter(
    ({ origin, path, absolute }) =>
      origin === 'pack' &&
      path !== absolute &&
      /^(?!.*(node_modules|docketry\/(state\/)?packs)\/)(.*\/)?templates$/.test(path) &&
      existsSync(join(dirname(absolute), 'package.json')),
  );
  return packages.flatMap((folder) =>
    folder.subfolders.flatMap((kind) => {
      const files = attempt(() => layeredFolder(workspace, kind, [folder]).list(''));
      return (Array.isArray(files) ? files : [])
        .filter((file) => NEVER_PACKED.test(file))
        .map((file) => ({
          path: `${folder.path}/${kind}/${file}`,
          line: 1,
          severity: 'warning',
          rule: 'unpacked-file',
          message:
            'npm pack leaves this file out. Add .hbs to its name, and it is packed, and generated as before',
        }));
    }),
  );
}
