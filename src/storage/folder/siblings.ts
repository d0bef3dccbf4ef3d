export { asDocument, siblingNames } from '../siblings.ts';
