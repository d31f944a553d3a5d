import { valveFetch } from './valve-fetch.js';

export async function read(path, init, send = valveFetch) {
  return (await send(`${process.env.API}/${path}`, init)).text();
}
