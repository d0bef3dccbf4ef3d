import { DocketryError } from '../util/errors.ts';
import { toSlug } from '../util/slug.ts';
import type { Area } from './workspace.ts';

export type AreaSetting = string | { name: string; kebab?: string | undefined };

export function toAreas(settings: readonly AreaSetting[]): Area[] {
  const areas = settings.map((setting) => {
    const { name, kebab = toSlug(name) } = typeof setting === 'string' ? { name: setting } : setting;
    return { name: name.trim(), kebab };
  });
  const isUnique = (key: keyof Area): boolean =>
    new Set(areas.map((area) => area[key].normalize().toLowerCase())).size === areas.length;
  if (!areas.length || areas.some((area) => !area.name) || !isUnique('name') || !isUnique('kebab')) {
    throw new DocketryError('invalid-config', 'Configuration error: areas must be non-empty and unique');
  }
  for (const { name, kebab } of areas) {
    if (/^[^.\s/\\:*?"<>|\p{Cc}][^/\\:*?"<>|\p{Cc}]*$/u.test(kebab) && !/\p{Cc}/u.test(name)) continue;
    throw new DocketryError(
      'invalid-config',
      `Invalid configuration: the area '${name}' needs a one-line name and a kebab that is one folder name, not '${kebab}'`,
    );
  }
  return areas;
}
