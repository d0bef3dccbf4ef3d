import fs from 'node:fs';
import { tolerate } from '../util/errors.ts';

export interface Owner {
  uid: number;
  gid: number;
}

/** Expected when changing an owner: only root may do it, and some file systems and containers do not support it. */
const CANNOT_CHANGE = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'];

export function ownerOf(path: string): Owner {
  const { uid, gid } = fs.statSync(path);
  return { uid, gid };
}

/** When running as root, new files go to the folder's owner, who could otherwise not change or remove them. */
export function ownerForNewIn(folder: string): Owner | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const owner = ownerOf(folder);
  return owner.uid === 0 ? undefined : owner;
}

export function canGiveTo({ uid, gid }: Owner): boolean {
  const user = process.geteuid?.() ?? 0;
  return user === 0 || (uid === user && (process.getgroups?.().includes(gid) ?? true));
}

/** Falls back to setting only the group, which often needs no privilege. */
export function setFileOwner(descriptor: number, { uid, gid }: Owner): void {
  const isSet = tolerate(CANNOT_CHANGE, () => fs.fchownSync(descriptor, uid, gid) ?? true);
  if (!isSet) tolerate(CANNOT_CHANGE, () => fs.fchownSync(descriptor, -1, gid));
}

export function setFolderOwner(folder: string, { uid, gid }: Owner): void {
  tolerate(CANNOT_CHANGE, () => fs.lchownSync(folder, uid, gid));
}
