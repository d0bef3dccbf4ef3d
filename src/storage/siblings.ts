// A sibling is a file in a record's folder that holds some of its fields, or its boxes.

import type { Kind } from '../kinds/kind.ts';
import { DocketryError } from '../util/errors.ts';

export function siblingNames({ fields, folder }: Kind): string[] {
  return [
    ...new Set([...fields.flatMap(({ file }) => file ?? []), ...(folder?.boxes ? [folder.boxes] : [])]),
  ];
}

/** A sibling as a Markdown document, so that it is read and edited as a main file is. */
export interface AsDocument {
  text: string;
  /** How many lines were put above the file's own. */
  addedLines: number;
  /** Turns the edited document back into the file's text. */
  restore(edited: string): string;
}

/** All of a YAML or TOML file counts as front matter. */
export function asDocument(name: string, text: string): AsDocument {
  const fence = /\.ya?ml$/i.test(name) ? '---\n' : /\.toml$/i.test(name) ? '+++\n' : '';
  const opening = text.startsWith(fence) ? '' : fence;
  return {
    text: opening + text + fence,
    addedLines: opening ? 1 : 0,
    restore(edited) {
      if (!edited.startsWith(opening) || !edited.endsWith(fence))
        throw new DocketryError('invalid-kind', 'It has no Markdown body, so its fields must be keys');
      return edited.slice(opening.length, edited.length - fence.length);
    },
  };
}
