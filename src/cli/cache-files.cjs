// Where bytecode is kept: beside the bundle, or else in the user's cache folder.
const fs = require('node:fs');
const { dirname, isAbsolute, join } = require('node:path');

/** In one folder. Each upgrade of Node or docketry leaves some behind, and the oldest go. */
const MAX_FILES = 24;

const USER_FOLDER = userCacheFolder();

function userCacheFolder() {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  const choices = [XDG_CACHE_HOME, process.platform === 'win32' ? LOCALAPPDATA : HOME && join(HOME, usual)];
  const base = choices.find((choice) => choice && isAbsolute(choice));
  return base && join(base, 'docketry');
}

/** The user's file, if there is a home, and then the package's. `key` only keeps the names of rival caches apart. */
function cacheFiles(packageFolder, name, key) {
  let hash = 0;
  for (const letter of key) hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0;
  const file = `${name}-${hash.toString(36)}.cache`;
  return [USER_FOLDER, packageFolder].flatMap((folder) => (folder ? join(folder, file) : []));
}

/** Under sudo the home may be another user's. Root must neither run their bytecode nor leave its own there. */
function isInOthersHome(file) {
  if (dirname(file) !== USER_FOLDER || !process.geteuid) return false;
  let nearest = file;
  while (!fs.existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  return ![0, process.geteuid()].includes(fs.statSync(nearest).uid);
}

function readCacheFile(file) {
  return fs.existsSync(file) && !isInOthersHome(file) ? fs.readFileSync(file) : undefined;
}

/** Returns whether it wrote. The content is slow to make, so it is asked for only once the folder proves writable. */
function writeCacheFile(file, makeContent) {
  if (isInOthersHome(file)) return false;
  const folder = dirname(file);
  // A home that does not exist is not ours to make.
  for (const path of [dirname(folder), folder]) if (!fs.existsSync(path)) fs.mkdirSync(path, 0o700);
  fs.accessSync(folder, fs.constants.W_OK);
  const content = makeContent();
  const temporary = `${file}.${Math.random().toString(36).slice(2)}`;
  try {
    fs.writeFileSync(temporary, content, { flag: 'wx', mode: 0o644 });
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
  prune(folder);
  return true;
}

function prune(folder) {
  const files = fs
    .readdirSync(folder)
    .filter((name) => /^\w+-\w+\.cache(\.\w+)?$/.test(name))
    .map((name) => join(folder, name))
    .map((file) => ({ file, time: fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
    .sort((a, b) => b.time - a.time);
  for (const { file } of files.slice(MAX_FILES)) fs.rmSync(file, { force: true });
}

module.exports = { cacheFiles, readCacheFile, writeCacheFile };
