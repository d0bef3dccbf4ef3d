export { sectionFor } from './markdown-document.ts';
