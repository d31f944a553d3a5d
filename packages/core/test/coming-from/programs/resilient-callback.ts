import { Retryable, retryable } from '@valve-fetch/core';

declare function send(text: string): Promise<string>;
declare const signal: AbortSignal;

export const sendAgain = retryable(send, { delays: [100, 1000, 5000], signal });

export class Mailer {
  @Retryable({ delays: [100, 1000, 5000], signal })
  async send(text: string) {
    return send(text);
  }
}
