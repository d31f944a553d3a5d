export type { RedisClient } from './client.ts';
export type { RedisShareOptions } from './options.ts';
export { redisShare } from './redis-share.ts';
