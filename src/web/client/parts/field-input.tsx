import type { ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { FieldView } from '../../protocol/replies.ts';

interface Props {
  field: FieldView;
  value: string;
  onChange(value: string): void;
  /** What a blank stands for. */
  fallback?: string | undefined;
  id?: string;
  isFirst?: boolean;
  error?: string | undefined;
  isRequired?: boolean;
}

export const isChoice = ({ type, choices, isMany }: FieldView): boolean =>
  type === 'boolean' || (choices !== undefined && !isMany);

/** The control that suits a field's type. Every value is text, as on the command line, and the server checks it. */
export function FieldInput({ field, value, onChange, fallback, id, isFirst, error, isRequired }: Props) {
  const listId = useId();
  // The control must not change under the user's hands, so it is chosen by the first value.
  const [first] = useState(value);
  const common = {
    id,
    value,
    class: 'input',
    'data-autofocus': isFirst || undefined,
    'aria-label': id ? undefined : field.label,
    'aria-invalid': error !== undefined,
    'aria-required': isRequired,
    'aria-describedby': id && `${id}-note`,
    onInput: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  if (isChoice(field)) {
    const choices = new Set([...(field.choices ?? ['true', 'false']), ...(value ? [value] : [])]);
    return (
      <select {...common}>
        <option value="">{fallback ? `${fallback} (default)` : isRequired ? 'Choose…' : 'None'}</option>
        {[...choices].map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  if (field.isMultiline || first.includes('\n'))
    return <textarea {...common} placeholder={fallback} rows={3} />;
  // A date picker would show a date in any other spelling as blank.
  if (field.type === 'date' && /^(\d{4,}-\d\d-\d\d)?$/.test(first)) return <input {...common} type="date" />;
  const suggestions =
    field.suggestions ?? field.choices?.map((choice) => ({ value: choice, label: undefined }));
  return (
    <>
      <input
        {...common}
        list={suggestions?.length ? listId : undefined}
        autocomplete="off"
        inputMode={field.type === 'number' ? 'decimal' : undefined}
        placeholder={fallback || (field.isMany ? 'Separate with commas' : undefined)}
      />
      <datalist id={listId}>
        {suggestions?.map((one) => (
          <option key={one.value} value={one.value} label={one.label} />
        ))}
      </datalist>
    </>
  );
}

/** A field with its label above it, and its error or description below. */
export function LabelledField(props: Props & { onLeave?(): void }): ComponentChildren {
  const id = useId();
  const { field, error, isRequired, onLeave } = props;
  const isWide = field.isMultiline || field.name === 'title';
  return (
    <div class={isWide ? 'field wide' : 'field'} onFocusOut={onLeave}>
      <label for={id}>
        {field.label}
        {isRequired && <span aria-hidden="true"> *</span>}
      </label>
      <FieldInput {...props} id={id} />
      <p id={`${id}-note`} class={error ? 'error' : 'muted'} aria-live="polite">
        {error ?? field.description}
      </p>
    </div>
  );
}
