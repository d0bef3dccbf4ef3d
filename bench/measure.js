import { spawnSync } from 'node:child_process';

// Extra certificates add a fixed cost to every Node process, which would flatter each ratio.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

/** Runs one Node process to its end and gives its wall time in milliseconds. */
export function time({ args, cwd, command = process.execPath, input, statuses = [0] }) {
  const start = performance.now();
  const result = spawnSync(command, args, { cwd, env, input, maxBuffer: 2 ** 30 });
  const elapsed = performance.now() - start;
  if (!statuses.includes(result.status)) {
    throw new Error(
      `${command} ${args.join(' ')} failed:\n${result.error ?? ''}${result.stderr}${result.stdout.subarray(0, 2000)}`,
    );
  }
  return elapsed;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Times the sides in turn, round after round, so that the machine's drift falls on all alike. */
export function race(sides, rounds) {
  const times = Object.fromEntries(Object.keys(sides).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, side] of Object.entries(sides)) {
      const elapsed = time(side(round));
      // The first round only warms the file cache.
      if (round) times[name].push(elapsed);
    }
  }
  return times;
}

export function report(times, side, base, ...aims) {
  const ratio = median(times[side].map((elapsed, round) => elapsed / times[base][round]));
  const verdict = aims.map((aim) => `aim ${aim.toFixed(2)} ${ratio <= aim ? 'met' : 'MISSED'}`).join(', ');
  const medians = `${median(times[side]).toFixed(0)} / ${median(times[base]).toFixed(0)} ms`;
  console.log(
    `${`${side} / ${base}`.padEnd(52)} ${ratio.toFixed(2).padStart(6)}  ${medians.padEnd(18)} ${verdict}`,
  );
}

export function reportMemory(name, { args, cwd }, aim) {
  const probe = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const { stderr } = spawnSync(process.execPath, ['--import', probe, ...args], {
    cwd,
    env,
    maxBuffer: 2 ** 30,
  });
  const peak = Number(stderr.toString().trim().split('\n').at(-1)) / 1024;
  console.log(
    `${`${name}, peak memory`.padEnd(52)} ${peak.toFixed(0).padStart(6)}  ${'MiB'.padEnd(18)} aim ${aim} ${peak <= aim ? 'met' : 'MISSED'}`,
  );
}
