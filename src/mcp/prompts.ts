import type { GetPromptResult, Prompt } from '@modelcontextprotocol/server';

interface Workflow extends Prompt {
  steps(input: Record<string, string | undefined>): string[];
}

const WORKFLOWS: Workflow[] = [
  {
    name: 'weekly_review',
    description: 'Go through what is overdue, stale and due for review, and set up the coming week',
    steps: () => [
      'Lead me through my weekly review. Ask before each change, and keep your turns short.',
      '1. Call get_overview with the view changelog, and tell me what got finished.',
      '2. Call get_overview with the view status. For each overdue or blocked record, ask whether to do it, give it a new date or drop it.',
      '3. Call get_overview with the view review and the fields title and last_reviewed, and take the records one at a time: is it still wanted, and what is its next action? Add actions with create_record, change states with move_record, and set last_reviewed to today with update_record, which takes many refs at once.',
      '4. Call check_records, and offer to fix what it finds.',
      '5. End with get_overview and the view next: the few things to start the week with.',
    ],
  },
  {
    name: 'break_down_spec',
    description: 'Turn a spec into tasks with their dependencies',
    arguments: [
      { name: 'spec', description: 'The ref of the spec', required: true },
      { name: 'kind', description: 'The kind of record to create' },
    ],
    steps: ({ spec, kind }) => [
      `Break the spec ${JSON.stringify(spec)} into tasks.`,
      '1. Read it with get_record. Its incoming links are the tasks that it has already.',
      '2. Call get_overview with the view context for its topic, and respect the rules and decisions that come back.',
      `3. Call list_kinds for the fields of ${kind ? `the kind ${JSON.stringify(kind)}` : 'the kind that this workspace uses for tasks'}.`,
      '4. Draft tasks that can each be finished and checked alone. Give each a name with `as`, the spec in `implements`, and in `depends_on` only what must really come first.',
      '5. Call create_record with `records` and dry_run, and show me the plan. Once I agree, call it again without dry_run.',
      '6. Show the result with get_overview and the view waves.',
    ],
  },
  {
    name: 'record_decision',
    description: 'Record a decision, after reading the ones that it touches',
    arguments: [{ name: 'topic', description: 'What was decided', required: true }],
    steps: ({ topic }) => [
      `Help me record a decision about ${JSON.stringify(topic)}.`,
      '1. Call get_overview with the view context and a word or two of the topic. Read each decision that comes back with get_record.',
      '2. Tell me which of them the new one replaces, extends or contradicts. If one of them says it already, stop there.',
      '3. Ask me for what you do not know: the problem, the options that were weighed, the choice and what it costs. Invent none of it.',
      '4. Call create_record with the kind that those decisions have, or else adr. Put the text in `body` under ## headings, and name replaced decisions in the field `supersedes`.',
      '5. Add any other relation with link_records.',
    ],
  },
];

export const listPrompts = (): Prompt[] => WORKFLOWS.map(({ steps: _, ...prompt }) => prompt);

/** Gives the reason, as text, when the request is wrong. */
export function getPrompt(name: string, input: Record<string, string | undefined>): GetPromptResult | string {
  const workflow = WORKFLOWS.find((one) => one.name === name);
  if (!workflow) return `Unknown prompt ${name}. Prompts: ${WORKFLOWS.map((one) => one.name).join(', ')}`;
  const absent = workflow.arguments?.find((argument) => argument.required && !input[argument.name]);
  if (absent) return `Missing required parameter: ${absent.name}`;
  return {
    description: workflow.description,
    messages: [{ role: 'user', content: { type: 'text', text: workflow.steps(input).join('\n') } }],
  };
}
