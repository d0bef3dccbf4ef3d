import * as z from 'zod/mini';
import { listDueForReview } from '../../operations/review.ts';
import { listHistory } from '../../operations/undo.ts';
import { page, recordLine } from '../replies.ts';
import { defineTool, optionalText, paging } from '../tool.ts';

export const overviewTool = defineTool({
  name: 'get_overview',
  description: 'Look across the workspace. review: what is due for review. history: recent writes.',
  effect: 'reads',
  input: { view: z.enum(['review', 'history']), kind: optionalText(), ...paging },
  run(workspace, input) {
    switch (input.view) {
      case 'review': {
        const { records, warnings } = listDueForReview(workspace, input);
        return page('records', records, input, (record) => recordLine(workspace, record), warnings);
      }
      case 'history':
        return page(
          'history',
          listHistory(workspace),
          input,
          ({ time, via, summary, undone }) => `${time} ${via}: ${summary}${undone ? ' (undone)' : ''}`,
        );
    }
  },
});
