// The console in Chromium, behind a proxy that serves Jeton under a path. ProxiedConsoleTest runs it.
import assert from 'node:assert/strict';
import { request as send } from 'node:http';
import { pipeline } from 'node:stream';
import { after, test } from 'node:test';
import { launch, open } from './browser.js';
import { logIn } from './jeton.js';
import { serve } from './site.js';

const { JETON, PUBLIC_URL } = process.env;
const { pathname: PREFIX, port: PORT } = new URL(PUBLIC_URL);

const PROXIES = {
  keeps: (path) => path,
  strips: (path) => path.slice(PREFIX.length),
};

const browser = await launch();
after(() => browser.close());

function proxy(rewrite) {
  return (request, response) => {
    if (!request.url.startsWith(`${PREFIX}/`)) {
      response.writeHead(404).end();
      return;
    }
    const drop = (error) => error && response.destroy();
    const options = { method: request.method, headers: request.headers, agent: false };
    pipeline(request, send(JETON + rewrite(request.url), options, (answer) => {
      pipeline(answer, response.writeHead(answer.statusCode, answer.rawHeaders), drop);
    }), drop);
  };
}

for (const [name, rewrite] of Object.entries(PROXIES)) {
  test(`the console works behind a proxy that ${name} the prefix`, async (t) => {
    await serve(PORT, proxy(rewrite), t);
    const page = await open(browser);
    t.after(() => page.close());
    const failed = [];
    page.on('pageerror', (error) => failed.push(error.message));
    page.on('response', (response) => response.status() >= 400 && failed.push(response.url()));

    await page.goto(`${PUBLIC_URL}/console`);
    await logIn(page, 'boss');
    await page.getByRole('link', { name: 'Grants' }).click();
    await page.getByLabel('Name or id').fill('boss');
    await page.getByRole('button', { name: 'Search' }).click();
    await page.getByRole('row', { name: /jeton-console/ }).first().waitFor();
    await page.getByRole('link', { name: 'Keys' }).click();
    await page.getByRole('row', { name: /RS256/ }).waitFor();
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByRole('heading', { name: /signed out/i }).waitFor();
    await page.goto(`${PUBLIC_URL}/console/`);
    await page.getByLabel('Username').waitFor();

    assert.deepEqual(failed, []);
  });
}
