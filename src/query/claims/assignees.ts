import type { Field } from '../../kinds/kind.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { own, toList, toText } from '../../util/value.ts';

const NAMES = ['assigned', 'assignee', 'assignees', 'owner'];

export const isAssigneeName = (name: string): boolean => NAMES.includes(name);

/** The field that says who works on a record: the kind's own, or a key that the file has. */
export function assigneeField({
  kind,
  fields,
  ownPath,
}: StoredRecord): Pick<Field, 'name' | 'type' | 'required'> | undefined {
  for (const name of NAMES) {
    const declared = kind.fields.find((field) => field.name === name || field.aliases?.includes(name));
    // A choice or a ref cannot hold any name.
    if (declared && ['text', 'list'].includes(declared.type) && !declared.choices && !declared.computed)
      return declared;
    if (!declared && ownPath && Object.hasOwn(fields, name))
      return { name, type: Array.isArray(fields[name]) ? 'list' : 'text' };
  }
  return undefined;
}

/** Words such as "unassigned" and "TBD" name nobody. */
export function assigneesOf(record: StoredRecord): string[] {
  const field = assigneeField(record);
  return toList(field && own(record.fields, field.name))
    .map(toText)
    .filter((name) => !/^[\s\p{P}]*(none|nobody|unassigned|tbd|n\/a)?[\s\p{P}]*$/iu.test(name.slice(0, 40)));
}
