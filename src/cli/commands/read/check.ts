import type { Command } from 'commander';
import { checkRecords, fixRecords } from '../../../api/read/check-records.ts';
import { getRecord } from '../../../api/read/get-record.ts';
import { kindNames } from '../../../kinds/catalog.ts';
import { attempt, DocketryError } from '../../../util/errors.ts';
import { counted } from '../../../util/words.ts';
import { findingLine, findingsSummary } from '../../../views/findings.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import { contextOf, examples, writingCommand } from '../../context.ts';
import { print, printJson, printWrite } from '../../output.ts';

export const checkCommand = (): Command =>
  writingCommand('check')
    .description('report what has drifted; exits 1 on errors')
    .argument('[kind]', 'a kind, or any refs, files and folders; default: everything')
    .allowExcessArguments()
    .option('--fix', 'mend what has one right answer')
    .addHelpText('after', examples('check adr', 'check adr:7 2031/03/ --fix'))
    .action(async (first: string | undefined, { fix }: { fix?: boolean }, command: Command) => {
      const isWord = command.args.length === 1 && /^[\w-]*$/.test(first ?? '');
      const { workspace, json, write } = contextOf(
        command,
        isWord ? { kind: first } : { refs: command.args },
      );
      // A word that names no record gets the error for a kind, which lists the kinds.
      const isKind =
        isWord && (kindNames(workspace).includes(first ?? '') || !namesRecord(workspace, first ?? ''));
      const scope = isKind ? { kind: first } : { refs: command.args };
      const result = fix ? await fixRecords(workspace, { ...write, ...scope }) : undefined;
      const findings = result?.findings ?? checkRecords(workspace, scope);
      const ok = findings.every((finding) => finding.severity !== 'error');
      if (!ok) process.exitCode = 1;
      if (json) return printJson({ ok, ...result, findings });
      if (result?.changes.length || result?.notices)
        await printWrite(result, `Fixed ${counted(result.fixed.length, 'finding')}`, false);
      print([...findings.map(findingLine), findingsSummary(findings)].join('\n'));
    });

function namesRecord(workspace: Workspace, word: string): boolean {
  const found = attempt(() => getRecord(workspace, word));
  return !(found instanceof DocketryError) || found.code !== 'not-found';
}
