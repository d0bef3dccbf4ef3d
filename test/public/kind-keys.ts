/** What a JSON Schema accepts, a line for each key's type or choice, such as `fields.*.type = date`. */
export function acceptedBy(schema, path = '') {
  const below = (key) => (path ? `${path}.${key}` : key);
  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  const forms = schema.anyOf ?? schema.oneOf;
  const own =
    choices?.map((choice) => `${path} = ${choice}`) ??
    [schema.type ?? 'any'].flat().map((type) => `${path}: ${type}`);
  return [
    ...(forms ? forms.flatMap((form) => acceptedBy(form, path)) : own),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, part]) =>
      acceptedBy(part, below(schema.required?.includes(key) ? `${key}!` : key)),
    ),
    ...(schema.additionalProperties ? acceptedBy(schema.additionalProperties, below('*')) : []),
    ...(schema.items ? acceptedBy(schema.items, `${path}[]`) : []),
  ];
}
