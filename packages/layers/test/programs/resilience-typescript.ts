import { createValveFetch } from '@valve-fetch/core';
import { auth, cache, type GetToken, memoryStore, resource } from '@valve-fetch/layers';

declare const getToken: GetToken;

export const answers = cache({ ttlS: 600, store: memoryStore({ maxEntries: 500 }) }); // answers.clear() empties it
const api = createValveFetch({ use: [auth({ origins: ['https://api.example.com'], getToken }), answers] });
export const people = resource<{ id: string; name: string }>('https://api.example.com/people', api);
