import type { Activity } from '../../protocol/replies.ts';
import { canWrite } from '../state/workspace.ts';
import { undo } from '../state/writes.ts';
import { Avatar, IconButton } from './controls.tsx';
import { ago, capitalize, classes } from './words.ts';

export const ActivityList = ({ activity }: { activity: Activity[] }) => (
  <ul class="activity">
    {activity.map(({ time, actor, via, summary, step, isUndone }) => (
      <li key={time + summary} class={classes(isUndone && 'undone')}>
        <Avatar name={actor ?? via} />
        <div>
          <p class="summary">{capitalize(summary)}</p>
          <p class="muted">
            {[actor, via, isUndone && 'undone'].filter(Boolean).join(' · ')} ·{' '}
            <time dateTime={time} title={new Date(time).toLocaleString()}>
              {ago(time)}
            </time>
          </p>
        </div>
        {step !== undefined && canWrite.value && (
          <IconButton icon="undo" label={`Undo: ${summary}`} onClick={() => undo(step)} />
        )}
      </li>
    ))}
  </ul>
);
