export { isMirrorStale, writeField, writeMirror } from '../fields.ts';
export { yamlStyleOf } from '../value-places.ts';
