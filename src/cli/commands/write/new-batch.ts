import { createReadStream, existsSync } from 'node:fs';
import { createRecords } from '../../../api/write/create-records.ts';
import { parsePlan } from '../../../engine/batch/parse-plan.ts';
import { kindNameIn } from '../../../engine/batch/read-plan.ts';
import { DocketryError, inFile } from '../../../util/errors.ts';
import { isMapping, toList } from '../../../util/value.ts';
import { counted } from '../../../util/words.ts';
import { refFor } from '../../../views/records.ts';
import { cyan } from '../../../views/style.ts';
import { type Context, readStream } from '../../context.ts';
import { printWrite, showProgress } from '../../output.ts';

/** `new --from FILE`. The kinds that the plan names help to choose the workspace. */
export async function createFromFile(
  file: string,
  kind: string | undefined,
  contextFor: (kinds: string[]) => Context,
): Promise<void> {
  if (file !== '-' && !existsSync(file))
    throw new DocketryError('not-found', `The plan ${file} does not exist`);
  // As a stream, so that it may be a pipe.
  const text = await (file === '-'
    ? readStream(process.stdin, 'Standard input')
    : readStream(createReadStream(file), file));
  const plan = inFile(file === '-' ? 'standard input' : file, () => parsePlan(text, file));
  const items = toList(isMapping(plan) ? Object.values(plan)[0] : plan).filter(isMapping);
  const kinds = new Set(items.flatMap((item) => kindNameIn(item, kind) ?? []));
  const { workspace, write, json } = contextFor([...kinds]);
  const progress = showProgress('Planning');
  const result = await createRecords(workspace, plan, {
    ...write,
    kind,
    onProgress: progress.update,
  }).finally(progress.clear);
  const lines = result.records.map((record) => `  ${cyan(refFor(workspace, record))} ${record.title}`);
  const count = counted(lines.length, 'record');
  await printWrite(
    result,
    [`Created ${count}`, ...lines].join('\n'),
    json,
    [`Would create ${count}`, ...lines].join('\n'),
  );
}
