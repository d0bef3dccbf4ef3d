import { kindsInUse } from '../../insights/kinds-in-use.ts';
import { creatableKindNames, loadCreatableKinds, loadKind } from '../../kinds/catalog.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Tool } from '../tool.ts';
import { linkRecordsTool, moveRecordTool, removeRecordTool, undoTool, updateRecordTool } from './change.ts';
import { checkTool, readOnlyCheckTool } from './check.ts';
import { claimRecordTool, waitForTool } from './claim.ts';
import { createRecordTool, createTool } from './create.ts';
import { overviewTool } from './overview.ts';
import { getRecordTool, listKindsTool, listRecordsTool, searchRecordsTool } from './read.ts';

function generalTools(readOnly: boolean): Tool[] {
  const reading = [
    listKindsTool,
    listRecordsTool,
    searchRecordsTool,
    getRecordTool,
    overviewTool,
    waitForTool,
  ];
  if (readOnly) return [...reading, readOnlyCheckTool];
  return [
    createRecordTool,
    ...reading,
    updateRecordTool,
    moveRecordTool,
    claimRecordTool,
    removeRecordTool,
    linkRecordsTool,
    checkTool,
    undoTool,
  ];
}

/** A kind gets a tool of its own only where it is in use, which keeps the list short. */
export function listTools(workspace: Workspace, readOnly: boolean): Tool[] {
  const general = generalTools(readOnly);
  if (readOnly) return general;
  const always = loadCreatableKinds(workspace).kinds.filter((kind) => kind.tool?.always);
  const own = [...new Set([...always, ...kindsInUse(workspace)])].map(createTool);
  return [...own.filter(({ name }) => !general.some((tool) => tool.name === name)), ...general];
}

/** A kind's tool still answers when the kind's last record is gone and a client holds the older list. */
export function findTool(workspace: Workspace, name: string, readOnly: boolean): Tool | undefined {
  const general = generalTools(readOnly).find((tool) => tool.name === name);
  if (general || readOnly) return general;
  const kind = creatableKindNames(workspace).find((one) =>
    [`create_${one}`, `create_${one.replaceAll('-', '_')}`].includes(name),
  );
  return kind === undefined ? undefined : createTool(loadKind(workspace, kind));
}
