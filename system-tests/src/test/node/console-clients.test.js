// An administrator manages clients at the console, in Chromium. InteropTest runs it.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launch, open, screenshot } from './browser.js';
import { logIn, REALMS } from './jeton.js';

const ODD_NAME = '<img src=x onerror=alert(1)>\u202e';

const browser = await launch();
after(() => browser.close());

async function openClients(realm, options) {
  const page = await open(browser, { viewport: { width: 1200, height: 900 }, ...options });
  page.on('pageerror', (error) => assert.fail(error));
  await page.goto(`${new URL(REALMS).origin}/console`);
  await logIn(page, 'boss');
  await page.getByLabel('Realm').selectOption(realm);
  await page.getByRole('link', { name: 'Clients' }).click();
  return page;
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

async function statusWith(secret, scope = 'read') {
  const form = { grant_type: 'client_credentials', client_id: 'kiosk', client_secret: secret, scope };
  return (await fetch(`${REALMS}/signed/access_token`, { method: 'POST', body: new URLSearchParams(form) })).status;
}

test('a client is created, edited, given a new secret, disabled and deleted', async () => {
  const page = await openClients('signed');
  await press(page, 'New client');
  await page.getByLabel('Client id').fill('kiosk');
  await page.getByLabel('client_credentials').check();
  await page.getByLabel('Scopes').fill('read');
  await page.getByLabel('Other settings').fill('{"accessTokenLifetme": "5m"}');
  await press(page, 'Create');
  await page.getByRole('alert').getByText('Did you mean accessTokenLifetime?').waitFor();
  await screenshot(page, 'console-client-form');
  await page.getByLabel('Other settings').fill('{"accessTokenLifetime": "5m"}');
  await press(page, 'Create');
  const first = await page.locator('.secret').textContent();
  await screenshot(page, 'console-client');
  assert.deepEqual([await statusWith(first), await statusWith(first, 'write')], [200, 400]);

  await press(page, 'Edit');
  await page.getByLabel('Scopes').fill('read write');
  await press(page, 'Save');
  await page.getByText('"accessTokenLifetime"').and(page.locator('pre')).waitFor();
  assert.equal(await page.locator('.secret').count(), 0);
  assert.equal(await statusWith(first, 'write'), 200);

  await press(page, 'Rotate secret');
  await press(page, 'Rotate');
  const second = await page.locator('.secret').textContent();
  await page.getByText('not since it was replaced').waitFor();
  assert.deepEqual([await statusWith(first), await statusWith(second)], [200, 200]);

  await press(page, 'Disable');
  await page.getByRole('button', { name: 'Enable' }).waitFor();
  assert.equal(await statusWith(second), 401);
  await press(page, 'Enable');
  await page.getByRole('button', { name: 'Disable' }).waitFor();
  assert.equal(await statusWith(second), 200);

  await press(page, 'Delete client');
  await press(page, 'Delete');
  await page.getByRole('row', { name: /^api / }).waitFor();
  await screenshot(page, 'console-clients');
  assert.equal(await statusWith(second), 401);
  await page.getByRole('link', { name: 'Activity' }).click();
  await page.getByRole('row', { name: /deleted.*kiosk.*root\/user\/boss/ }).waitFor();
});

test('what a stranger says of itself stays text, on a phone too', async () => {
  const metadata = { client_name: ODD_NAME, redirect_uris: ['https://app.example/cb?a=%3Cb%3E'], logo_uri: 'https://app.example/logo.png' };
  const registered = await (await fetch(`${REALMS}/open-server/register`, {
    method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(metadata),
  })).json();
  const page = await openClients('open-server', { viewport: { width: 360, height: 640 }, colorScheme: 'dark' });

  await page.getByLabel('Id or name').fill('ONERROR');
  await press(page, 'Search');
  await page.getByRole('link', { name: registered.client_id }).click();

  await page.getByText('Expires unless used').waitFor();
  await page.getByText('<img src=x onerror=alert(1)>\\u202e', { exact: true }).waitFor();
  assert.equal(await page.locator('main img').count(), 0);
  assert.equal(await page.getByRole('button', { name: 'Edit' }).count(), 0);
  await screenshot(page, 'console-stranger');
});
