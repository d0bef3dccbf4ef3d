import { fieldOf } from '../kinds/kind.ts';
import type { KeptLink } from '../links/link.ts';
import { fields } from '../links/stores/fields.ts';
import { pointsAt } from '../query/ref-fields.ts';
import { placeOf } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { groupBy, toList, toText } from '../util/value.ts';
import type { Operation } from './operation.ts';
import { updateRecord } from './update-record.ts';

export function removeLinks(operation: Operation, found: readonly KeptLink[]): void {
  // Phrases and wiki links are found by their line, so they go before anything shifts it.
  for (const [store, links] of [...groupBy(found, (link) => link.store)].reverse()) {
    if (store.write)
      store.write(
        operation.draft,
        links.map((old) => ({ old })),
      );
    else for (const link of links) dropFromField(operation, link);
  }
}

function dropFromField(operation: Operation, link: KeptLink): void {
  const { from, to, written } = link;
  const field = from && link.store === fields && fieldOf(from.kind, written.type);
  if (!field)
    throw new DocketryError(
      'not-allowed',
      link.type !== 'parent'
        ? `The link comes from the order of the entries at ${placeOf(link)}. Move one of them instead`
        : `The parent of ${written.from} is ${written.to}, because of its ${link.line ? `indentation at ${placeOf(link)}` : 'number'}. Change that instead`,
    );
  const kept = toList(from.fields[field.name]).filter((id) =>
    to ? !pointsAt(id, to) : `${field.kind}:${toText(id)}` !== written.to,
  );
  updateRecord(operation, from, { fields: { [field.name]: field.many && kept.length ? kept : kept[0] } });
}
