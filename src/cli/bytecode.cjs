// V8 trusts the bytecode that it is given, and may crash on any that is damaged or that another build of Node made.
// So a cache file is used only if it proves to be whole, and to be for this runtime and this bundle. It holds:
//
//   a line of JSON, { runtime, usages }; the bytecode; the bundle; the bytecode again
//
// Comparing with a copy takes less time than loading node:crypto for a checksum would.
const fs = require('node:fs');
const { basename, dirname } = require('node:path');
const { Script } = require('node:vm');
const { cacheFiles, readCacheFile, writeCacheFile } = require('./cache-files.cjs');

const MAX_USAGES = 100;

/** V8 compiles a function when it is first called, so the cache is saved again after each `usage` that is new to it. */
function compile(bundle, { name, usage, isCached }) {
  const source = fs.readFileSync(bundle);
  const runtime = isCached ? optionally(describeRuntime) : undefined;
  const files = runtime ? cacheFiles(dirname(bundle), name, `${runtime} ${source.length}`) : [];
  let cache;
  for (const file of files) cache ??= optionally(() => parse(file, runtime, source));

  const script = new Script(source.toString('latin1'), {
    // The name is saved with the bytecode, and a full path would be wrong once the package has moved.
    filename: `docketry/${basename(bundle)}`,
    cachedData: cache?.bytecode,
  });
  const usages = cache && !script.cachedDataRejected ? cache.usages : [];

  process.on('exit', (status) => {
    const run = `${usage.slice(0, 80)} ${status}`;
    if (usages.includes(run) || usages.length >= MAX_USAGES) return;
    const serialize = () => {
      const header = Buffer.from(`${JSON.stringify({ runtime, usages: [...usages, run] })}\n`);
      const bytecode = script.createCachedData();
      return Buffer.concat([header, bytecode, source, bytecode]);
    };
    // The user's folder is read first, and written only where the package's cannot be or it is already in use.
    const targets = cache?.file === files[0] ? files : files.toReversed();
    targets.some((file) => optionally(() => writeCacheFile(file, serialize)));
  });
  return script;
}

/** Two builds of one version of Node can differ, so the program's own size and time count too. */
function describeRuntime() {
  const { size, mtimeMs } = fs.statSync(process.execPath);
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? '').split(' ')].filter((word) =>
    /^--(?!require|import)/.test(word),
  );
  const { version, versions, platform, arch } = process;
  return [version, versions.v8, platform, arch, size, mtimeMs, ...flags].join(' ');
}

function parse(file, runtime, source) {
  const stored = readCacheFile(file);
  if (!stored) return undefined;
  const start = stored.indexOf('\n') + 1;
  const header = JSON.parse(stored.toString('utf8', 0, start));
  const size = (stored.length - start - source.length) / 2;
  if (header.runtime !== runtime || !Array.isArray(header.usages) || !(size > 0)) return undefined;
  const bytecode = stored.subarray(start, start + size);
  const isWhole =
    source.equals(stored.subarray(start + size, -size)) && bytecode.equals(stored.subarray(-size));
  return isWhole ? { file, bytecode, usages: header.usages } : undefined;
}

/** The cache only saves time, so no failure of it may stop a command. */
function optionally(call) {
  try {
    return call();
  } catch {
    return undefined;
  }
}

module.exports = { compile };
