import { kindsInUse } from '../../insights/kinds-in-use.ts';
import { creatableKindNames, loadCreatableKinds, loadKind } from '../../kinds/catalog.ts';
import { plopGenerators } from '../../kinds/plop-generators.ts';
import { loadPlopfile } from '../../workspace/plopfile.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { EXECUTION_SYSTEM_TOOLS } from '../execution-system/index.ts';
import type { Tool } from '../tool.ts';
import { linkRecordsTool, moveRecordTool, removeRecordTool, undoTool, updateRecordTool } from './change.ts';
import { checkTool, readOnlyCheckTool } from './check.ts';
import { claimRecordTool, waitForTool } from './claim.ts';
import { createRecordTool, createTool, plopTool } from './create.ts';
import { overviewTool } from './overview.ts';
import { getRecordTool, listKindsTool, listRecordsTool, searchRecordsTool } from './read.ts';
import { regenerateTools } from './regenerate.ts';

export interface ToolChoice {
  readOnly: boolean;
  /** Default: `execution-system` if that tool's settings file named the workspace, else `standard`. */
  tools?: 'standard' | 'execution-system' | undefined;
}

export const hasOriginTools = ({ configFile }: Workspace, { tools }: ToolChoice): boolean =>
  tools ? tools === 'execution-system' : configFile !== undefined;

function generalTools(workspace: Workspace, choice: ToolChoice): Tool[] {
  const all = [
    createRecordTool,
    listKindsTool,
    listRecordsTool,
    searchRecordsTool,
    getRecordTool,
    overviewTool,
    updateRecordTool,
    moveRecordTool,
    claimRecordTool,
    waitForTool,
    removeRecordTool,
    linkRecordsTool,
    choice.readOnly ? readOnlyCheckTool : checkTool,
    undoTool,
    ...regenerateTools(workspace),
    ...(hasOriginTools(workspace, choice) ? EXECUTION_SYSTEM_TOOLS : []),
  ];
  return choice.readOnly ? all.filter(({ effect }) => effect === 'reads') : all;
}

/** A kind gets a tool of its own only where it is in use, which keeps the list short. */
export function listTools(workspace: Workspace, choice: ToolChoice): Tool[] {
  const general = generalTools(workspace, choice);
  if (choice.readOnly) return general;
  const always = loadCreatableKinds(workspace).kinds.filter((kind) => kind.tool?.always);
  const own = [
    ...[...new Set([...always, ...kindsInUse(workspace)])].map(createTool),
    ...plopGenerators(workspace).map(plopTool),
  ];
  const isFirstOfItsName = (tool: Tool): boolean =>
    [...general, ...own].find(({ name }) => name === tool.name) === tool;
  return [...own.filter(isFirstOfItsName), ...general];
}

/** A kind's tool still answers when the kind's last record is gone and a client holds the older list. */
export async function findTool(
  workspace: Workspace,
  name: string,
  choice: ToolChoice,
): Promise<Tool | undefined> {
  const general = generalTools(workspace, choice).find((tool) => tool.name === name);
  if (general || choice.readOnly) return general;
  const kind = creatableKindNames(workspace).find((one) =>
    [`create_${one}`, `create_${one.replaceAll('-', '_')}`].includes(name),
  );
  if (kind !== undefined) return createTool(loadKind(workspace, kind));
  if (name.startsWith('create_')) await loadPlopfile(workspace);
  return plopGenerators(workspace)
    .map(plopTool)
    .find((tool) => tool.name === name);
}
