import type { Activity } from '../../protocol/replies.ts';
import { addressOfRecord } from '../state/route.ts';
import { canWrite } from '../state/workspace.ts';
import { undo } from '../state/writes.ts';
import { Avatar, IconButton } from './controls.tsx';
import { ago, classes } from './words.ts';

function Entry({ time, actor, via, phrases, step, isUndone }: Activity) {
  const sentence = phrases.map(({ text }) => text).join('');
  return (
    <li class={classes(isUndone && 'undone')}>
      <Avatar name={actor ?? via} />
      <div>
        <p class="summary">
          {phrases.map(({ text, ref }) =>
            ref ? (
              <a key={ref} href={addressOfRecord(ref)}>
                {text}
              </a>
            ) : (
              text
            ),
          )}
        </p>
        <p class="muted">
          {[actor, via, isUndone && 'undone'].filter(Boolean).join(' · ')} ·{' '}
          <time dateTime={time} title={new Date(time).toLocaleString()}>
            {ago(time)}
          </time>
        </p>
      </div>
      {step !== undefined && canWrite.value && (
        <IconButton icon="undo" label={`Undo: ${sentence}`} onClick={() => undo(step)} />
      )}
    </li>
  );
}

export const ActivityList = ({ activity }: { activity: Activity[] }) => (
  <ul class="activity">
    {activity.map((entry) => (
      <Entry key={entry.time} {...entry} />
    ))}
  </ul>
);
