export { choosePlace, placesFor, renderPath, slugFor, valueInPath } from '../paths.ts';
