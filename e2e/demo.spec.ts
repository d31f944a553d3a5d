import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/overlay.ts';
import { type Program, startProgram } from './support/program.ts';

// One demo server, and so one set of APIs, for all tests.
test.describe.configure({ mode: 'default' });
test.use({ viewport: { width: 1280, height: 900 } });
let demo: Program;
test.beforeAll(async () => {
  demo = await startProgram(['--import', 'tsx', 'apps/demo/start.ts'], { PORT: '0' });
});
test.afterAll(() => demo.stop());

const press = (page, group, name) =>
  page.getByRole('group', { name: group }).getByRole('button', { name, exact: true }).click();
const meter = (page, lane, name) => page.getByRole('region', { name: lane, exact: true }).getByRole('group', { name });
const received = async () => {
  const { plain, loop, valve } = await (await fetch(`${demo.url}control`)).json();
  return { plain: plain.tally, loop: loop.tally, valve: valve.tally };
};

test('break the API by hand, and watch the valve open and recover', async ({ page, devtools }) => {
  const setApi = async (mood) => {
    await press(page, 'The API is', mood);
    await expect(page.getByRole('button', { name: mood, exact: true })).toHaveAttribute('aria-pressed', 'true');
  };
  await page.goto(demo.url);
  await press(page, 'Traffic', 'Send 1');
  for (const lane of ['fetch', 'retryLoop', 'valveFetch']) {
    await expect(meter(page, lane, 'Calls')).toContainText('100%');
    await expect(meter(page, lane, 'Server')).toContainText('1 served');
  }

  await setApi('slow');
  await press(page, 'Traffic', 'Send 1');
  await expect.poll(async () => (await received()).valve.pending).toBe(1);
  await press(page, 'Traffic', 'Cancel requests');
  await expect(meter(page, 'valveFetch', 'Calls')).toContainText('1 cancelled');
  await expect(meter(page, 'valveFetch', 'Server')).toContainText('1 abandoned');

  await setApi('down');
  await press(page, 'Traffic', '15 a second');
  await expect(devtools.card()).toContainText(/Nothing gets through.*calls? waiting/);
  await expect(devtools.card()).toContainText('Next probe in');
  await expect.poll(() => received().then(({ plain, valve }) => plain.total - valve.total)).toBeGreaterThan(5);
  await setApi('healthy');
  await expect(devtools.card()).toContainText('ClosedHealthy');
  await devtools.card().click();
  await expect(devtools.figure('Retries')).not.toHaveText('0');
  await expect(page.getByRole('list', { name: 'Changes' })).toContainText(
    /Closed: (probe|another call) succeeded.*Open for/,
  );
});

test('one click runs a scenario through every fetch', async ({ page }) => {
  await page.goto(demo.url);
  await expect(page.getByRole('group', { name: 'Scenario' }).getByRole('button')).toHaveCount(11);
  await press(page, 'Scenario', 'Quota');
  await expect(meter(page, 'fetch', 'Calls')).toContainText(/\d+ failed/);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('main').analyze();
  expect(violations.map(({ id }) => id)).toEqual([]);

  await expect(meter(page, 'valveFetch', 'Calls')).toContainText('60 succeeded', { timeout: 30_000 });
  const { plain, valve } = await received();
  expect([plain.total, valve.ok]).toEqual([60, 60]);
  expect(plain.ok).toBeLessThan(60);
});

test('a restart costs fetch and the retry loop calls, and the valve none', async ({ page, devtools }) => {
  await page.goto(demo.url);
  await press(page, 'Scenario', 'Restart');
  await expect(meter(page, 'valveFetch', 'Calls')).toContainText('150 succeeded', { timeout: 40_000 });
  for (const lane of ['fetch', 'retryLoop']) await expect(meter(page, lane, 'Calls')).toContainText(/\d+ failed/);
  const { plain, loop, valve } = await received();
  expect(valve.failed).toBeLessThan(plain.failed);
  expect(loop.failed).toBeGreaterThan(plain.failed);
  await devtools.click('Requests');
  await devtools.panel.getByRole('searchbox').fill('recover row');
  await expect(devtools.rows.first()).toContainText(/Waited .* for the server to recover/);
});

test('docked at the side, the devtools hide none of the results', async ({ page, devtools }) => {
  await page.goto(demo.url);
  await devtools.click('Dock to the side');
  const lane = page.getByRole('region', { name: 'valveFetch', exact: true });
  const overlap = async () => {
    const [results, panel] = [await lane.boundingBox(), await devtools.panel.boundingBox()];
    return results.x + results.width - panel.x;
  };
  await expect(lane).toBeInViewport({ ratio: 1 });
  await expect.poll(overlap).toBeLessThan(0);
});

test('a noisy user is held back while the others carry on', async ({ page }) => {
  const lane = page.getByRole('region', { name: 'valveFetch', exact: true });
  await page.goto(demo.url);
  await press(page, 'Scenario', 'Noisy neighbour');
  // The others' last call is the last of all, and it ends while earlier ones of the noisy user still wait.
  await expect(lane).toContainText(/\d\d waiting.*Other users: 50 of 50 succeeded/, { timeout: 30_000 });
  await expect(meter(page, 'valveFetch', 'Calls')).toContainText('150 succeeded', { timeout: 30_000 });
  await expect(meter(page, 'fetch', 'Calls')).toContainText(/\d+ failed/);
  const { loop, valve } = await received();
  expect(valve.refused).toBeLessThan(loop.refused);
});
