import { createHmac, randomBytes } from 'node:crypto';

/** What is shorter than this in Basic credentials is a password that a person may have chosen, and not a token. */
const SHORTEST_TOKEN = 24;

function holdsPassword(text: string): boolean {
  const encoded = /^basic (\S+)/im.exec(text)?.[1];
  const parts = encoded ? Buffer.from(encoded, 'base64').toString().split(':') : [];
  const [user = '', ...password] = parts;
  return parts.length > 0 && (password.join(':') || user).length < SHORTEST_TOKEN;
}

/**
 * Hashes credentials and query parameters alike in every process of a fleet. Without a `secret`, a reader of Redis
 * could test guesses, so a password is hashed with a key that only this process has, and its holds stay here.
 */
export function createHash(fleet: string, secret: string): (text: string) => string {
  let ownKey: Buffer | undefined;
  return (text) => {
    const key = secret || (holdsPassword(text) ? (ownKey ??= randomBytes(32)) : '');
    return createHmac('sha256', key).update(`${fleet}\n${text}`).digest().readUIntBE(0, 6).toString(36);
  };
}
