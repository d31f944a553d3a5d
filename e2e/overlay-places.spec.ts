import { bundle } from '../support/bundle.ts';
import { test } from './support/launch.ts';
import { expect } from './support/overlay.ts';

const ask = (page, worker, path) =>
  page.evaluate(
    ([name, given]) =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = ({ data }) => resolve(data);
        window[name].postMessage(given, [port2]);
      }),
    [worker, path],
  );

test('the valves of a Web Worker and a Service Worker appear beside the page’s', async ({
  page,
  api,
  visit,
  devtools,
}) => {
  const script = await bundle("import './e2e/pages/worker.ts'", { format: 'iife' });
  await visit({
    handle: (request, response) =>
      request.url === '/worker.js'
        ? response.writeHead(200, { 'content-type': 'text/javascript' }).end(script)
        : api.handle(request, response),
  });
  await page.evaluate(async () => {
    window.heard = [];
    window.sync = new Worker('/worker.js', { name: 'sync' });
    window.brief = new Worker('/worker.js');
    sync.onmessage = ({ data }) => heard.push(data);
    await navigator.serviceWorker.register('/worker.js');
    window.service = (await navigator.serviceWorker.ready).active;
  });
  await ask(page, 'sync', '/from-worker');
  await ask(page, 'service', '/from-service');
  api.script = [[500]];
  await ask(page, 'brief', '/from-stopped');
  await page.evaluate(() => {
    window.unmount = app.mountDevtools();
    app.connect();
    return app.send('/from-page');
  });

  await expect(devtools.launcher).toContainText('1 fail');
  await page.evaluate(() => brief.terminate());

  await devtools.launcher.click();
  await expect(devtools.card()).toHaveCount(3, { timeout: 30_000 });
  await expect(devtools.card().first()).toContainText('page');
  await expect(devtools.card('api:site in service worker')).toContainText('service worker');
  await devtools.click('api:site in sync');
  await page.getByLabel('% of attempts').fill('100');
  await devtools.click('Inject');
  await expect(devtools.panel).toContainText('Injecting status 503 into 100% of attempts on api:site in sync');
  expect([await ask(page, 'sync', '/hit'), await ask(page, 'service', '/spared')]).toEqual([503, 200]);

  await devtools.click('Requests');
  await expect(devtools.row('/from-worker')).toContainText('sync');
  await expect(devtools.row('/from-service')).toContainText('service worker');
  await expect(devtools.row('/from-stopped')).toContainText('500');
  await expect(devtools.row('/from-page')).toBeVisible();

  await page.evaluate(() => unmount());
  await expect.poll(() => ask(page, 'sync', '/healed')).toBe(200);
  expect(await page.evaluate(() => heard)).toEqual([]);
});

test('so do those of a server that is told of the page’s origin', async ({ page, visit, launch, devtools }) => {
  await visit();
  const origins = [new URL(page.url()).origin];
  const [told, untold] = await Promise.all([launch({ origins, allowControl: true }), launch()]);
  const labelOf = ({ url }) => `server :${new URL(url).port}`;
  told.child.stdin.write('render the page\n');
  await page.evaluate(
    (servers) => {
      // The overlay's own requests must stay out of a valve that stands in for fetch.
      window.fetch = app.createValveFetch();
      app.mountDevtools({ servers });
    },
    [told.url, untold.url],
  );

  await devtools.launcher.click();
  await expect(page.getByRole('alert')).toHaveText([
    new RegExp(`^${labelOf(untold)}:.*origins include ${origins[0]}`, 'i'),
  ]);
  await expect(devtools.card()).toHaveText([new RegExp(`^db.*${labelOf(told)}`)]);
  await devtools.click(`db in ${labelOf(told)}`);
  await devtools.click('Open circuit');
  await expect(devtools.panel).toContainText('Held open by hand');
  await devtools.click('Its requests');
  await expect(devtools.rows).toHaveText([/OK.*render the page/]);
  await devtools.click('Close devtools');
  await expect(devtools.launcher).toContainText('1 open');
});
