import { createValveFetch } from '@valve-fetch/core';
import OpenAI from 'openai';

declare const apiKey: string;
declare const baseURL: string;

export const openai = new OpenAI({
  apiKey,
  baseURL,
  fetch: createValveFetch({ maxSimultaneousRequests: 4, trackBody: true, bodyIdleTimeoutS: 60 }),
  maxRetries: 0,
});
