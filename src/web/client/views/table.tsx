import { useState } from 'preact/hooks';
import type { TableView } from '../../protocol/replies.ts';
import { BlockedChip, Progress } from '../parts/card.tsx';
import { Loading } from '../parts/controls.tsx';
import { Icon, StateIcon } from '../parts/icons.tsx';
import { classes, counted, shortDate } from '../parts/words.ts';
import { useRead } from '../state/live.ts';
import { addressOfRecord, adjust, route } from '../state/route.ts';
import { type CardKeys, useCardKeys } from './card-keys.ts';
import { FilterBar, NoRecords } from './filter-bar.tsx';

type Column = TableView['columns'][number];
type Row = TableView['groups'][number]['rows'][number];

const PAGE = 100;

function Heading({ name, label, type }: Column) {
  const { sort } = route.value;
  const order = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
  const next = order === 'ascending' ? `-${name}` : order ? undefined : name;
  return (
    <th scope="col" class={`is-${type}`} aria-sort={order}>
      <button type="button" onClick={() => adjust({ sort: next })}>
        {label}
        {order && <Icon name={order === 'ascending' ? 'up' : 'down'} />}
      </button>
    </th>
  );
}

function Cell({
  row,
  column: { name, type },
  text = '',
}: {
  row: Row;
  column: Column;
  text: string | undefined;
}) {
  const isLate = name === 'due' && row.due?.isLate;
  return (
    <td class={classes(`is-${type}`, isLate && 'error')} title={text || undefined}>
      {type === 'state' ? (
        row.state?.label
      ) : type === 'progress' ? (
        <Progress {...row} />
      ) : type === 'date' || type === 'time' ? (
        shortDate(text)
      ) : (
        text
      )}
    </td>
  );
}

function TableRow(props: { row: Row; columns: Column[]; keys: CardKeys; hasCodes: boolean }) {
  const { row, columns, keys, hasCodes } = props;
  return (
    <tr>
      <th scope="row" class="is-title">
        <div>
          <StateIcon state={row.state} />
          {hasCodes && <span class="code">{row.code}</span>}
          <a href={addressOfRecord(row.ref)} title={row.title} {...keys(row)}>
            {row.title}
          </a>
          {row.isBlocked && <BlockedChip />}
        </div>
      </th>
      {columns.map((column, index) => (
        <Cell key={column.name} {...{ row, column }} text={row.cells[index]} />
      ))}
    </tr>
  );
}

export function Table({ kind }: { kind: string | undefined }) {
  const { where, sort, group, all } = route.value;
  const [limit, setLimit] = useState(PAGE);
  const { data, error } = useRead('table', { kind, where, sort, group, all: !!all, limit });
  const { columns = [], groups = [], total = 0, hasMore } = data ?? {};
  const shown = groups.flatMap(({ rows }) => rows);
  const keys = useCardKeys([shown]);
  const codeWidth = shown.reduce((widest, { code }) => Math.max(widest, code.length), 0);
  return (
    <>
      <FilterBar error={error}>
        <output class="muted total">{data && counted(total, 'record')}</output>
      </FilterBar>
      {!data && !error && <Loading />}
      {data && !total && <NoRecords />}
      {total > 0 && (
        <div class="records">
          <table style={{ '--code-width': `${Math.min(codeWidth, 12)}ch` }}>
            <thead>
              <tr>
                {[{ name: 'title', label: 'Title', type: 'title' }, ...columns].map((column) => (
                  <Heading key={column.name} {...column} />
                ))}
              </tr>
            </thead>
            {groups.map(({ name, count, rows }) => (
              <tbody key={name}>
                {name && (
                  <tr class="group">
                    <th scope="rowgroup" colSpan={columns.length + 1}>
                      {name} <span class="count">{count.toLocaleString('en')}</span>
                    </th>
                  </tr>
                )}
                {rows.map((row) => (
                  <TableRow key={row.ref} {...{ row, columns, keys }} hasCodes={codeWidth > 0} />
                ))}
              </tbody>
            ))}
          </table>
          {hasMore && (
            <button type="button" class="more" onClick={() => setLimit(limit * 2)}>
              Show more
            </button>
          )}
        </div>
      )}
    </>
  );
}
