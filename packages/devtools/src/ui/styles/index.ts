import { BASE } from './base.ts';
import { FRAME } from './frame.ts';
import { REQUESTS } from './requests.ts';
import { VALVES } from './valves.ts';

export const STYLES = BASE + FRAME + VALVES + REQUESTS;
