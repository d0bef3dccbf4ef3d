// The sections that the live overview and the status page are both made of.
import type { ComponentChildren } from 'preact';
import { useContext } from 'preact/hooks';
import type { GraphLayout, Item, Listed, Overview } from '../../../insights/overview/model.ts';
import { RecordAddress, Row } from './card.tsx';
import { Bar } from './controls.tsx';
import { StateIcon } from './icons.tsx';
import { classes, numeral, shortDate, spaced } from './words.ts';

export function Section(props: {
  title: string;
  count?: number;
  class?: string;
  children: ComponentChildren;
}) {
  const { title, count, children } = props;
  return (
    <section class={props.class} aria-label={title}>
      <h2>
        {title}
        {!!count && <span class="count"> {numeral(count)}</span>}
      </h2>
      {children}
    </section>
  );
}

export function List(props: { title: string; list: Listed; tone?: string; whenEmpty?: string }) {
  const { title, list, tone, whenEmpty } = props;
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
        {count > rows.length && <li class="nothing">and {numeral(count - rows.length)} more</li>}
      </ul>
    </Section>
  );
}

export function Summary({ progress, tallies }: Pick<Overview, 'progress' | 'tallies'>) {
  const { done, total, noun } = progress;
  if (!total) return null;
  return (
    <section class="tallies" aria-label="Summary">
      <div class="overall">
        <p>
          <strong>{Math.floor((done / total) * 100)}%</strong>
          <span class="muted">
            {numeral(done)} of {numeral(total)} {noun} done
          </span>
        </p>
        <Bar done={done} total={total} label="Overall progress" />
      </div>
      {tallies.map(({ label, count, standing }) => (
        <p key={label} class={classes('tally', count > 0 && standing)}>
          <span class="muted">{label}</span>
          <strong>{numeral(count)}</strong>
        </p>
      ))}
    </section>
  );
}

export function Groups({ groups, onOpen }: Pick<Overview, 'groups'> & { onOpen?(name: string): void }) {
  const Name = onOpen ? 'button' : 'span';
  return (
    <Section title="Progress">
      <ul class="groups">
        {groups.map(({ name, done, total, active, blocked }) => (
          <li key={name} data-group={name} title={`${name}: ${done} of ${total} done`}>
            <Name class="label" onClick={() => onOpen?.(name)}>
              {name}
            </Name>
            <Bar done={done} total={total} label={name} />
            <span class="count">
              {done}/{total}
            </span>
            {active + blocked > 0 && (
              <small class="muted">
                {[active && `${active} in progress`, blocked && `${blocked} blocked`]
                  .filter(Boolean)
                  .join(' · ')}
              </small>
            )}
          </li>
        ))}
      </ul>
    </Section>
  );
}

/** The boxes are HTML, so that they are ordinary links. */
export function Graph({ graph, isFaint }: { graph: GraphLayout | undefined; isFaint?(item: Item): boolean }) {
  const addressOf = useContext(RecordAddress);
  if (!graph) return null;
  const { width, height, nodes, edges, omitted, omittedLinks } = graph;
  return (
    <Section title="Links" class="whole">
      <div class="graph">
        <div style={{ width: `${width}px`, height: `${height}px` }}>
          <svg width={width} height={height} aria-hidden="true">
            <marker
              id="arrow"
              viewBox="0 0 8 8"
              refX="8"
              refY="4"
              markerWidth="6"
              markerHeight="6"
              orient="auto"
            >
              <path d="M0 0L8 4L0 8z" />
            </marker>
            {edges.map(({ path, type }) => (
              <path key={type + path} class={`edge is-${type}`} d={path} marker-end="url(#arrow)" />
            ))}
          </svg>
          {nodes.map((node) => (
            <a
              key={node.index}
              class={classes('node', isFaint?.(node) && 'faint')}
              href={addressOf(node)}
              title={node.title}
              style={{ left: `${node.x}px`, top: `${node.y}px` }}
            >
              <StateIcon state={node} />
              <span class="label title">{node.title}</span>
              <span class="label muted">
                {[node.ref, spaced(node.state?.name ?? '')].filter(Boolean).join(' · ')}
              </span>
            </a>
          ))}
        </div>
      </div>
      <p class="muted caption">
        What must come first is on the left. A dashed line is any other link.
        {omittedLinks > 0 &&
          ` There is no room for ${omitted ? `${numeral(omitted)} of the records and ` : ''}${numeral(omittedLinks)} of the links.`}
      </p>
    </Section>
  );
}
