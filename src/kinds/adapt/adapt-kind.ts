import { blankConflictMarkers } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { own } from '../../util/value.ts';
import { confine } from '../../workspace/confine.ts';
import { readFileText, readFolder } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { withDiskChoices } from '../fields/disk-choices.ts';
import { configPath, inDir, type Kind, type Setting } from '../kind.ts';
import { resolveKind } from '../resolve-kind.ts';
import type { KindSpec } from '../schema.ts';
import { adaptToBoard } from './adapt-to-board.ts';
import { adaptToConfig } from './adapt-to-config.ts';
import { adaptToTracker } from './adapt-to-tracker.ts';
import type { Surroundings } from './surroundings.ts';

/** By entry format. */
const ADAPTERS = { kanban: adaptToBoard, 'tracker-lines': adaptToTracker };

/** The other settings are read only when a record is made. */
const SHAPING: Setting['gives'][] = ['states', 'choices', 'id-prefix'];

/** The kind with the states and choices that the workspace's own files give, such as a board's columns. */
export function adaptKind(workspace: Workspace, kind: Kind, spec: KindSpec): Kind {
  return withDiskChoices(workspace, adaptToFormat(workspace, kind, spec));
}

function adaptToFormat(workspace: Workspace, kind: Kind, spec: KindSpec): Kind {
  const isShapedByConfig = kind.fields.some(({ setting }) => setting && SHAPING.includes(setting.gives));
  const adapt = isShapedByConfig ? adaptToConfig : own(ADAPTERS, kind.entries ?? '');
  if (!adapt) return kind;
  const warnings: Kind['warnings'] = [];
  const warn: Surroundings['warn'] = (path, { message, line }) => {
    warnings.push({ path, ...(line && { line }), message });
  };
  const readOrWarn = <T>(path: string, read: (file: string) => T): T | undefined => {
    const result = attempt(() => read(confine(workspace, path)));
    if (!(result instanceof DocketryError)) return result;
    warn(path, result);
    return undefined;
  };
  const adapted = adapt(spec, {
    warn,
    mainFile() {
      // The listing reports this file if it cannot be read.
      const text = attempt(() => {
        const names = readFolder(confine(workspace, kind.dir)).map(({ name }) => name);
        const { source = '' } = kind.places[0]?.pattern ?? {};
        const name = names.includes(source)
          ? source
          : names.find((one) => one.toLowerCase() === source.toLowerCase());
        return readFileText(confine(workspace, inDir(kind, name ?? source)));
      });
      return text instanceof DocketryError || text === undefined ? undefined : blankConflictMarkers(text);
    },
    firstFile(names) {
      for (const name of names) {
        const path = configPath(kind, name);
        const text = readOrWarn(path, readFileText);
        if (text !== undefined) return { path, text };
      }
      return undefined;
    },
    filesIn: (folder) =>
      (readOrWarn(folder, readFolder) ?? [])
        .filter((entry) => entry.isFile())
        .map(({ name }) => ({
          path: `${folder}/${name}`,
          text: readOrWarn(`${folder}/${name}`, readFileText) ?? '',
        })),
  });
  return { ...resolveKind(workspace, kind.name, adapted, kind.ownFiles), warnings };
}
