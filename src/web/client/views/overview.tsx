import type { OverviewView } from '../../protocol/replies.ts';
import { ActivityList } from '../parts/activity.tsx';
import { Row, Steps } from '../parts/card.tsx';
import { Avatar, Empty, Loading, Problem } from '../parts/controls.tsx';
import { Graph, Groups, List, Section, Summary } from '../parts/overview.tsx';
import { ago, classes } from '../parts/words.ts';
import { useRead } from '../state/live.ts';
import { workspace } from '../state/workspace.ts';
import { NewButton } from './header.tsx';

function Running({ running }: OverviewView) {
  if (!running.length) return null;
  return (
    <Section title="Running" count={running.length}>
      <ul class="rows">
        {running.map((run) => (
          <li key={run.ref}>
            <Row record={run}>
              <span class={classes('reason', run.silence && 'error')}>{run.silence ?? run.state?.label}</span>
            </Row>
            <Steps steps={run.steps} />
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Claims({ claims }: OverviewView) {
  if (!claims.length) return null;
  return (
    <Section title="Claimed" count={claims.length}>
      <ul class="rows">
        {claims.map(({ claim: { actor, since, isStale }, ...card }) => (
          <li key={card.ref}>
            <Row record={card}>
              <span class="reason">
                {[actor, isStale ? 'stale' : since && ago(since)].filter(Boolean).join(' · ')}
              </span>
              <Avatar name={actor} />
            </Row>
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function Overview() {
  const { data, error } = useRead('overview', {});
  if (!data) return error ? <Problem error={error} /> : <Loading />;
  if (workspace.value?.kinds.every(({ total }) => !total) && !data.activity.length)
    return (
      <Empty icon="overview" title="No records here yet">
        <p>
          Create the first one, or bring in a folder of Markdown that you already keep, with{' '}
          <code>docketry adopt &lt;folder&gt;</code>. This page follows the files as they change.
        </p>
        <NewButton kind={undefined} />
      </Empty>
    );
  return (
    <div class="scrolls">
      <Problem error={error} />
      <div class="overview">
        <Summary {...data} />
        <div class="stack">
          <Running {...data} />
          {data.newest ? (
            <List title="Newest" list={data.newest} />
          ) : (
            <List title="Next up" list={data.next} whenEmpty="No open work can start now." />
          )}
          <List title="Overdue" list={data.overdue} tone="error" />
          <List title="Blocked" list={data.blocked} />
          <Claims {...data} />
          {!data.newest && <List title="Shipped" list={data.shipped} />}
        </div>
        <div class="stack">
          {data.groups.length > 1 && <Groups groups={data.groups} />}
          <Section title="Activity">
            <ActivityList activity={data.activity} />
            {!data.activity.length && (
              <p class="muted">What you and your agents change will be listed here, with undo.</p>
            )}
          </Section>
        </div>
        <Graph graph={data.graph} />
      </div>
    </div>
  );
}
