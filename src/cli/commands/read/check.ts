import type { Command } from 'commander';
import { checkRecords, fixRecords } from '../../../api/read/check-records.ts';
import { counted } from '../../../util/words.ts';
import { findingLine, findingsSummary } from '../../../views/findings.ts';
import { contextOf, writingCommand } from '../../context.ts';
import { print, printJson, printWrite } from '../../output.ts';

export const checkCommand = (): Command =>
  writingCommand('check')
    .description('report what has drifted; exits 1 on errors')
    .argument('[kind]', 'default: every kind')
    .option('--fix', 'mend what has one right answer')
    .action(async (kind: string | undefined, { fix }: { fix?: boolean }, command: Command) => {
      const { workspace, json, write } = contextOf(command, { kind });
      const result = fix ? await fixRecords(workspace, { ...write, kind }) : undefined;
      const findings = result?.findings ?? checkRecords(workspace, { kind });
      const ok = findings.every((finding) => finding.severity !== 'error');
      if (!ok) process.exitCode = 1;
      if (json) return printJson({ ok, ...result, findings });
      if (result?.changes.length || result?.notices)
        await printWrite(result, `Fixed ${counted(result.fixed.length, 'finding')}`, false);
      print([...findings.map(findingLine), findingsSummary(findings)].join('\n'));
    });
