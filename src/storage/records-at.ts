export { entriesAt, kindFilesAt, textsAt } from './versions.ts';
