import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';

const random = (): string => randomBytes(24).toString('base64url');

export function isSame(given: string | undefined, wanted: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(wanted)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** The secret of one run, and the lesser passes that are made from it. */
export class Secret {
  readonly token = random();
  private ticket: string | undefined;

  /** A pass for one purpose, which does not give the token away. */
  sign(purpose: string): string {
    return createHmac('sha256', this.token).update(purpose).digest('base64url');
  }

  /** Other users can read the arguments of the program that opens a browser, so it gets a pass that works once. */
  issueTicket(): string {
    this.ticket = random();
    return this.ticket;
  }

  redeem(ticket: string | undefined): boolean {
    if (!this.ticket || !isSame(ticket, this.ticket)) return false;
    this.ticket = undefined;
    return true;
  }
}
