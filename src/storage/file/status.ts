export { addRemark, readStatus, readStatuses, writeStatus } from '../status.ts';
