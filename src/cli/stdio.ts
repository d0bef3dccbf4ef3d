// Creating `process.stdout` loads Node's streams and sockets, which takes longer than many commands
// do. So output goes straight to the descriptor, unless it is a terminal.
import { fstatSync, writeSync } from 'node:fs';
import { realStdout } from '../util/divert-stdout.ts';
import { messageOf, systemCode, tolerate } from '../util/errors.ts';

export interface Output {
  readonly isTTY: boolean;
  write(text: string): void;
}

/** Quietly if the reader has gone, as with `| head`. */
function giveUp(error: unknown): never {
  if (systemCode(error) === 'EPIPE' || systemCode(error) === 'ECONNRESET') process.exit();
  try {
    writeSync(2, `error: The output cannot be written (${messageOf(error)})\n`);
  } finally {
    process.exit(1);
  }
}

// Long output comes in many pieces, and fresh memory for each costs more than encoding it.
const scratch = Buffer.allocUnsafeSlow(256 * 1024);

function toBytes(text: string): Buffer {
  const surelyFits = text.length * 3 <= scratch.length;
  return surelyFits ? scratch.subarray(0, scratch.write(text)) : Buffer.from(text);
}

function output(descriptor: number, name: 'stdout' | 'stderr'): Output {
  let isDevice: boolean | undefined;
  let stream: NodeJS.WriteStream | undefined;
  const open = (): NodeJS.WriteStream => {
    stream ??= (name === 'stdout' ? realStdout() : process.stderr).on('error', giveUp);
    return stream;
  };
  return {
    get isTTY() {
      isDevice ??= tolerate(['EBADF'], () => fstatSync(descriptor).isCharacterDevice()) ?? true;
      return isDevice && Boolean(open().isTTY);
    },
    write(text) {
      let bytes = toBytes(text);
      try {
        while (!this.isTTY && !stream && bytes.length) bytes = bytes.subarray(writeSync(descriptor, bytes));
      } catch (error) {
        // A pipe that does not block is full. The stream waits for it.
        if (systemCode(error) !== 'EAGAIN') giveUp(error);
      }
      if (bytes.length) open().write(Buffer.from(bytes));
    },
  };
}

export const stdout = output(1, 'stdout');
export const stderr = output(2, 'stderr');
