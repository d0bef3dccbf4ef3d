export { commonItems } from '../../util/common-items.ts';
