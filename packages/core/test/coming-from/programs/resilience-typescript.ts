import { createValveFetch, getValve, latencyAlarm, type Logger, logTo, subscribe } from '@valve-fetch/core';

declare const origin: string;
declare const loggers: Logger[]; // console, pino…
declare function alert(message: string): void;

export const api = createValveFetch({ name: 'people', maxRetryCount: 2, failureByTimeoutS: 10 });
export const stopLogging = loggers.map((logger) => subscribe(logTo(logger)));
export const stopAlarm = subscribe(latencyAlarm(({ valve, slow }) => slow && alert(`${valve} is slow`)));

await api(`${origin}/people`);
export const valve = getValve(`people:${origin}`); // open(), close(), reset()
