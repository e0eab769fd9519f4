// Apache's mod_auth_openidc in front of an app, and Chromium as the user. ClientsTest runs it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { launch, open } from './browser.js';
import { discoveryUrl, isActive, logIn, REALMS, STORAGES } from './jeton.js';
import { APP, serve } from './site.js';

const CONFIG = fileURLToPath(new URL('apache.conf', import.meta.url));

const browser = await launch();
after(() => browser.close());
// The app shows the headers that Apache has sent it.
const backend = await serve(0, (request, response) => response.end(JSON.stringify(request.headers)));

async function startApache(t, realm, client = 'web') {
  const folder = await mkdtemp(path.join(tmpdir(), 'jeton-apache-'));
  const env = { ...process.env, RUN: folder, CLIENT: client, DISCOVERY: discoveryUrl(realm), BACKEND: backend };
  const apache = spawn('/usr/sbin/apache2', ['-DFOREGROUND', '-d', folder, '-f', CONFIG], { env });
  const exited = once(apache, 'exit');
  t.after(async () => {
    apache.kill();
    await exited;
    await rm(folder, { recursive: true });
  });
  let log = '';
  await new Promise((resolve, reject) => {
    exited.then(() => reject(new Error(`Apache has stopped: ${log}`)), reject);
    for (const output of [apache.stdout, apache.stderr]) {
      output.on('data', (text) => {
        process.stderr.write(text);
        log += text;
        if (log.includes('resuming normal operations')) {
          resolve();
        }
      });
    }
  });
}

async function headersAt(page, url) {
  await page.waitForURL(url);
  return JSON.parse(await page.locator('pre').textContent());
}

for (const realm of STORAGES) {
  test(`${realm}: sign-in, userinfo, refresh, and a logout that revokes`, async (t) => {
    await startApache(t, realm);
    const page = await open(browser);
    const home = `${APP}/orders`;

    await page.goto(home);
    await logIn(page);
    const first = await headersAt(page, home);
    // The ID token has no email address, so that one is from userinfo.
    assert.deepEqual([first.oidc_claim_sub, first.oidc_claim_email], ['(usr!alice)', 'alice@example.com']);

    await page.goto(`${APP}/callback?${new URLSearchParams({ refresh: home, access_token: first.oidc_access_token })}`);
    const renewed = await headersAt(page, home);
    const states = () => Promise.all(['access_token', 'refresh_token'].map((type) => isActive(realm, renewed[`oidc_${type}`], type)));
    assert.notEqual(renewed.oidc_access_token, first.oidc_access_token);
    assert.deepEqual(await states(), [true, true]);

    await page.goto(`${APP}/callback?${new URLSearchParams({ logout: `${APP}/bye` })}`);
    await page.waitForURL(`${APP}/bye`);
    assert.deepEqual(await states(), [false, false]);
    await page.goto(home);
    await page.getByLabel('Username').waitFor();
  });

  test(`${realm}: a logout at Jeton signs Apache out by the back channel`, { timeout: 90_000 }, async (t) => {
    await startApache(t, realm, 'told');
    const page = await open(browser);
    await page.goto(`${APP}/orders`);
    await logIn(page);
    await headersAt(page, `${APP}/orders`);
    const isSignedInAtApache = async () => (await page.request.get(`${APP}/orders`, { maxRedirects: 0 })).ok();
    assert.ok(await isSignedInAtApache());

    await page.goto(`${REALMS}/${realm}/connect/endSession`);
    await page.getByRole('button', { name: 'Sign out' }).click();

    while (await isSignedInAtApache()) {
      await page.waitForTimeout(100);
    }
    await page.goto(`${APP}/orders`);
    await page.getByLabel('Username').waitFor();
  });
}
