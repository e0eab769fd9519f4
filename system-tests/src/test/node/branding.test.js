// A realm's own look and language, and the console's preview, in Chromium. InteropTest runs it against the company's server.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launch, open, screenshot } from './browser.js';
import { authorizeUrl, PASSWORD, REALMS } from './jeton.js';

const browser = await launch();
after(() => browser.close());

async function logIn(page, user) {
  await page.locator('#username').fill(user);
  await page.locator('#password').fill(PASSWORD);
  await page.locator('#password').press('Enter');
}

test('the pages have the realm\'s logo, colours and words, in the browser\'s language', async () => {
  const page = await open(browser, { viewport: { width: 420, height: 760 }, locale: 'de-AT' });
  await page.goto(authorizeUrl('server', 'partner', 'http://127.0.0.1:1/callback', { scope: 'openid email read', prompt: 'consent' }));

  await page.getByText('Example <Corp>').waitFor();
  assert.ok(await page.locator('.brand img').evaluate((logo) => logo.decode().then(() => logo.naturalWidth > 0)));
  assert.equal(await page.getByRole('button', { name: 'Anmelden' }).evaluate((button) => getComputedStyle(button).backgroundColor), 'rgb(11, 107, 79)');
  await screenshot(page, 'branded-login');
  await logIn(page, 'admin');
  await page.getByRole('button', { name: 'Anderes Konto verwenden' }).click();
  await logIn(page, 'alice');
  await page.getByText('Sie sind als alice angemeldet.').waitFor();
  await screenshot(page, 'branded-consent');
});

test('the console shows the token that a user would get', async () => {
  const page = await open(browser, { viewport: { width: 1200, height: 1100 } });
  page.on('pageerror', (error) => assert.fail(error));
  await page.goto(`${new URL(REALMS).origin}/console`);
  await page.getByRole('button', { name: 'signed' }).click();
  await page.getByLabel('Work account').waitFor();
  await screenshot(page, 'branded-login-wide');
  await logIn(page, 'admin');

  await page.getByRole('link', { name: 'Clients' }).click();
  await page.getByRole('link', { name: 'payroll' }).click();
  await page.getByRole('link', { name: 'Preview a token' }).click();
  await page.getByLabel('User', { exact: true }).fill('alice');
  await page.getByRole('button', { name: 'Preview' }).click();
  await page.getByText(/client-side, \d{3} bytes/).waitFor();
  await page.getByText('"finance"').waitFor();
  await screenshot(page, 'console-preview');
  await page.getByLabel('User', { exact: true }).fill('admin');
  await page.getByRole('button', { name: 'Preview' }).click();
  await page.getByText('signInCondition refuses this user').waitFor();
});
