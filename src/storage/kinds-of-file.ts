export { kindsOfFile } from './match-file.ts';
