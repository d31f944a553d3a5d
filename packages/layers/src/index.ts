export { type AuthLayer, type AuthOptions, auth } from './auth/auth.ts';
export { type ClientCredentialsOptions, clientCredentials } from './auth/client-credentials.ts';
export type { GetToken, Token, TokenContext } from './auth/token.ts';
export { type CacheLayer, type CacheOptions, type CacheStats, cache } from './cache/cache.ts';
export { type Cached, type CachedOptions, cached } from './cache/cached.ts';
export {
  type CacheEntry,
  type CacheStore,
  type MemoryStore,
  type MemoryStoreOptions,
  memoryStore,
} from './cache/store.ts';
export { type DedupeOptions, dedupe } from './dedupe/dedupe.ts';
export { type FallbackFunction, fallback } from './fallback.ts';
export { type HedgeOptions, hedge } from './hedge/hedge.ts';
export type { OutboxEntry } from './outbox/entry.ts';
export { indexedDbStore } from './outbox/indexed-db-store.ts';
export type { OutboxOptions } from './outbox/options.ts';
export { type OutboxLayer, outbox } from './outbox/outbox.ts';
export type { ReplayResult } from './outbox/replay.ts';
export type { OutboxStore } from './outbox/store.ts';
export { type Resource, resource } from './resource.ts';
export { type ResumeOptions, resume } from './resume/resume.ts';
export type { LayerRequestOptions } from './shared/request-options.ts';
export { type ResponseSource, sourceOf } from './shared/responses.ts';
