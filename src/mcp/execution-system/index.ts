// The tools of execution-system-mcp, with its names, arguments and reply shapes. `create_project` is not among them,
// as every server has it.
import type { Tool } from '../tool.ts';
import { AUDITS } from './audits.ts';
import { CHANGE_ACTIONS } from './change-actions.ts';
import { CHANGE_PROJECTS } from './change-projects.ts';
import { READ_ACTIONS } from './read-actions.ts';
import { READ_PROJECTS } from './read-projects.ts';

export const EXECUTION_SYSTEM_TOOLS: Tool[] = [
  ...READ_PROJECTS,
  ...CHANGE_PROJECTS,
  ...READ_ACTIONS,
  ...CHANGE_ACTIONS,
  ...AUDITS,
];
