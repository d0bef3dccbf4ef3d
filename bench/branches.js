import { execFileSync } from 'node:child_process';
import { docketry, folder } from './fixtures.js';
import { race, report } from './measure.js';

/** A repository in which each branch has a decision of its own. */
function repository(count) {
  const root = folder(`branches-${count}`);
  const commits = Array.from({ length: count }, (_, index) => {
    const path = `docs/adr/${String(index + 1).padStart(4, '0')}-choice.md`;
    return `commit refs/heads/b${index}\ncommitter bench <bench@example.com> 0 +0000\ndata 0\nM 644 inline ${path}\ndata 4\n# A\n\n`;
  });
  execFileSync('git', ['init', '--quiet'], { cwd: root });
  execFileSync('git', ['fast-import', '--quiet'], { cwd: root, input: commits.join('') });
  return (round) => docketry(root, 'new', 'adr', `Choice ${round}`);
}

export default function branches() {
  const [many, one] = ['new adr with 200 branches', 'with one'];
  report(race({ [many]: repository(200), [one]: repository(1) }, 11), many, one);
}
