import type { GraphView } from '../../protocol/replies.ts';
import { StateIcon } from '../parts/icons.tsx';
import { counted } from '../parts/words.ts';
import { addressOfRecord } from '../state/route.ts';

/** The status page's drawing. The boxes are HTML, so that they are ordinary links. */
export function Graph({ width, height, nodes, edges, omitted }: GraphView) {
  return (
    <>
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
          {nodes.map(({ ref, title, caption, standing, x, y }) => (
            <a
              key={ref}
              class="node"
              href={addressOfRecord(ref)}
              title={title}
              style={{ left: `${x}px`, top: `${y}px` }}
            >
              <StateIcon state={{ standing }} />
              <span class="label">{title}</span>
              <span class="label muted">{caption}</span>
            </a>
          ))}
        </div>
      </div>
      <p class="muted caption">
        What must come first is on the left. A dashed line is any other link.
        {omitted > 0 && ` There is no room for ${counted(omitted, 'more record')}.`}
      </p>
    </>
  );
}
