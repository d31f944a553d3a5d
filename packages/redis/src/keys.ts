/** Changes whenever the contents of a key do, so that processes of two versions never misread each other. */
const FORMAT = 'v1';

const PARTS = ['starts', 'slots', 'line', 'holds', 'learned', 'ends', 'told'];

/** A valve's name as it appears in Redis: printable ASCII without braces. Different names stay different. */
export function escapeName(name: string): string {
  return name.replace(/[^!-~]|[%{}]/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The braces put one valve's keys on one cluster node, which a script needs. */
export function valveKeys(prefix: string, name: string): string[] {
  return PARTS.map((part) => `${prefix}:${FORMAT}:{${escapeName(name)}}:${part}`);
}

export function newsKey(prefix: string): string {
  return `${prefix}:${FORMAT}:news`;
}
