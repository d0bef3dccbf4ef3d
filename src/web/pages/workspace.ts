import { headingOfState } from '../../insights/columns.ts';
import { creatableKindNames, loadKinds, userKindNames } from '../../kinds/catalog.ts';
import { headingFor } from '../../kinds/kind.ts';
import { isClosed } from '../../storage/record.ts';
import { groupBy } from '../../util/value.ts';
import { projectName } from '../../workspace/git-folders.ts';
import type { WorkspaceView } from '../protocol/replies.ts';
import type { Snapshot } from './snapshot.ts';

const MOST_WARNINGS = 200;

export function workspacePage({ workspace, survey, viewer }: Snapshot): WorkspaceView {
  const byKind = groupBy(survey.records, ({ kind }) => kind.name);
  const named = [...Object.keys(workspace.kindSettings), ...userKindNames(workspace)];
  return {
    name: projectName(workspace),
    root: workspace.root,
    actor: viewer.actor,
    isReadOnly: viewer.isReadOnly,
    kinds: loadKinds(workspace, creatableKindNames(workspace)).kinds.map((kind) => {
      const { name, description, states, start } = kind;
      const records = byKind.get(name) ?? [];
      const names = states.map((state) => state.name);
      return {
        name,
        heading: headingFor(kind),
        description,
        role: records[0] ? survey.roleOf(records[0]) : 'note',
        states: names.map((state) => headingOfState(kind, state)),
        starts: start ? (start.states ?? names) : names.slice(0, 1),
        isInUse: records.length > 0 || named.includes(name),
        open: records.filter((record) => !isClosed(record)).length,
        total: records.length,
      };
    }),
    warnings: survey.warnings.slice(0, MOST_WARNINGS),
  };
}
