export { addSection, fieldOfSection, fitToField, keptInSection } from '../section-fields.ts';
