// Sharing plop with the generators and helpers of the plopfile that loads docketry.

import { dirname, resolve } from 'node:path';
import type { NodePlopAPI } from 'plop';
import { BUILT_IN_KINDS } from '../package.ts';
import { realPath } from '../workspace/confine.ts';

/** False where another plopfile has handed its own `plop` to ours. */
export function ownsPlop(plop: NodePlopAPI): boolean {
  const root = realPath(dirname(BUILT_IN_KINDS));
  return [root, resolve(root, 'dist')].includes(realPath(plop.getPlopfilePath()));
}

/** A generator's name where the user has one of that name already. */
export const aside = (name: string): string => `docketry:${name}`;

export function freeName(plop: NodePlopAPI, name: string): string {
  return plop.getGeneratorList().some((generator) => generator.name === name) ? aside(name) : name;
}

/** For each pack, the generators of the plopfile that loaded it. */
const hosts = new WeakMap<NodePlopAPI, object>();

/** Whether the plopfile that loaded us defines this generator itself. A pack's is only a stand-in there. */
export function isHostsGenerator(plop: NodePlopAPI, name: string): boolean {
  const host = hosts.get(plop);
  return host !== undefined && !('proxyName' in Object(Reflect.get(host, name)));
}

/**
 * Has `plop.load` leave alone the generators that the loading plopfile has defined.
 *
 * `load` copies a pack's generators over the user's, and shows the pack nothing of them. It does read
 * each new name from this map just before it runs `generators[name] = …`. So the first name is a
 * private symbol, whose one-time inherited setter receives that table, and the others consult it.
 */
export function yieldToUsersGenerators(plop: NodePlopAPI): void {
  let theirs: object = {};
  const probe = (): symbol => {
    const key = Symbol('docketry');
    Object.defineProperty(Object.prototype, key, {
      configurable: true,
      set(this: object) {
        theirs = this;
        hosts.set(plop, this);
      },
    });
    queueMicrotask(() => Reflect.deleteProperty(Object.prototype, key));
    return key;
  };
  const generators = Object.defineProperty({}, '', { enumerable: true, get: probe });
  for (const { name } of plop.getGeneratorList()) {
    const get = (): string => (Object.hasOwn(theirs, name) ? aside(name) : name);
    Object.defineProperty(generators, name, { enumerable: true, get });
  }
  plop.setDefaultInclude({ generators });
}
