export { type FileMatcher, fileMatcher, ignoreTest } from '../match-file.ts';
