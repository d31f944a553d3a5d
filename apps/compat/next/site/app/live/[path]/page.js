import { read } from '../../../api.js';

/** Next tries to render each of these at build time, and throws from fetch to give that up. */
export const generateStaticParams = () => ['flaky', ...'123456789'].map((path) => ({ path }));

export default async function Page({ params }) {
  return <output>{await read((await params).path, { cache: 'no-store' })}</output>;
}
