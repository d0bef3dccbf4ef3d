// Gemini takes only a part of JSON Schema, and one tool that it refuses fails the whole request.

/** The part of JSON Schema that the tools use. */
export type JsonSchema = {
  type?: string;
  description?: string;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  enum?: string[];
  pattern?: string;
};

const JSON_TEXT: JsonSchema = { type: 'string', description: 'As JSON, any keys' };

/** A tool's arguments, with no object that lacks `properties`, and nothing beside an `anyOf`. */
export function portableProperties({ properties = {} }: JsonSchema): Record<string, JsonSchema> {
  return Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, portable(schema)]));
}

function portable({ description, ...schema }: JsonSchema): JsonSchema {
  const forms = schema.anyOf ?? [schema];
  // A model that is held to the listed properties needs another way to give the rest.
  const needsText = forms.some(hasOpenObject) && !forms.some(({ type }) => type === 'string');
  const [first, ...others] = [...forms.map(withProperties), ...(needsText ? [JSON_TEXT] : [])];
  const described = { ...first, ...(description && { description }) };
  return others.length ? { anyOf: [described, ...others] } : described;
}

function hasOpenObject({ type, properties, items }: JsonSchema): boolean {
  return items ? hasOpenObject(items) : type === 'object' && !properties;
}

/** An open object here always holds a record's fields, and every record has a title. */
function withProperties(schema: JsonSchema): JsonSchema {
  if (schema.items) return { ...schema, items: withProperties(schema.items) };
  return hasOpenObject(schema) ? { ...schema, properties: { title: { type: 'string' } } } : schema;
}
