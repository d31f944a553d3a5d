import type { Attributes } from '@opentelemetry/api';
import { OTHER } from './labels.ts';

const KNOWN_METHOD = /^(CONNECT|DELETE|GET|HEAD|OPTIONS|PATCH|POST|PUT|QUERY|TRACE)$/;

export interface RequestDescription {
  /** A word for the span's name, from a bounded set. */
  operation: string;
  attributes: Attributes;
}

/** Reads the label of a fetch call, which is a method and a URL without its query. `undefined` for any other call. */
export function describeRequest(label: string): RequestDescription | undefined {
  const [, method, target] = /^([^\sa-z]+) (https?:\/\/\S+)$/.exec(label) ?? [];
  const url = target && parseUrl(target);
  if (!method || !url) return undefined;
  const known = KNOWN_METHOD.test(method);
  return {
    operation: known ? method : 'HTTP',
    attributes: {
      'http.request.method': known ? method : OTHER,
      ...(!known && { 'http.request.method_original': method }),
      'url.full': target,
      'server.address': url.hostname.replace(/^\[|\]$/g, ''),
      'server.port': Number(url.port) || (url.protocol === 'https:' ? 443 : 80),
    },
  };
}

function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
