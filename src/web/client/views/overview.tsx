import type { ComponentChildren } from 'preact';
import type { Listed, OverviewView } from '../../protocol/replies.ts';
import { ActivityList } from '../parts/activity.tsx';
import { Row, Steps } from '../parts/card.tsx';
import { Avatar, Bar, Empty, Loading, Problem } from '../parts/controls.tsx';
import { ago, classes, shortDate } from '../parts/words.ts';
import { useRead } from '../state/live.ts';
import { workspace } from '../state/workspace.ts';
import { Graph } from './graph.tsx';
import { NewButton } from './header.tsx';

function Section({ title, count, children }: { title: string; count?: number; children: ComponentChildren }) {
  return (
    <section aria-label={title}>
      <h2>
        {title} {!!count && <span class="count">{count.toLocaleString('en')}</span>}
      </h2>
      {children}
    </section>
  );
}

function List({
  title,
  list,
  tone,
  whenEmpty,
}: {
  title: string;
  list: Listed;
  tone?: string;
  whenEmpty?: string;
}) {
  const { count = 0, rows } = list;
  if (!rows.length && !whenEmpty) return null;
  return (
    <Section title={title} count={count}>
      <ul class="rows">
        {rows.map((row) => (
          <li key={row.ref}>
            <Row record={row}>
              <span class={classes('reason', tone)}>{shortDate(row.reason)}</span>
            </Row>
          </li>
        ))}
        {!rows.length && <li class="nothing">{whenEmpty}</li>}
        {count > rows.length && (
          <li class="nothing">and {(count - rows.length).toLocaleString('en')} more</li>
        )}
      </ul>
    </Section>
  );
}

function Summary({ progress, tallies }: OverviewView) {
  return (
    <section class="tallies" aria-label="Summary">
      <div class="overall">
        <p>
          <strong>{progress.percent}%</strong>
          <span class="muted">
            {progress.done.toLocaleString('en')} of {progress.total.toLocaleString('en')} done
          </span>
        </p>
        <Bar {...progress} label="Overall progress" />
      </div>
      {tallies.map(({ label, count, standing }) => (
        <p key={label} class={classes('tally', count > 0 && standing)}>
          <span class="muted">{label}</span>
          <strong>{count.toLocaleString('en')}</strong>
        </p>
      ))}
    </section>
  );
}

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
        {data.progress.total > 0 && <Summary {...data} />}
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
          {data.groups.length > 1 && (
            <Section title="Progress">
              <ul class="groups">
                {data.groups.map((group) => (
                  <li key={group.name}>
                    <span class="label">{group.name}</span>
                    <Bar {...group} label={group.name} />
                    <span class="count">
                      {group.done}/{group.total}
                    </span>
                  </li>
                ))}
              </ul>
            </Section>
          )}
          <Section title="Activity">
            <ActivityList activity={data.activity} />
            {!data.activity.length && (
              <p class="muted">What you and your agents change will be listed here, with undo.</p>
            )}
          </Section>
        </div>
        {data.graph && (
          <div class="whole">
            <Section title="Links">
              <Graph {...data.graph} />
            </Section>
          </div>
        )}
      </div>
    </div>
  );
}
