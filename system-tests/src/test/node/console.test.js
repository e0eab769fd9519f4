// An administrator at the console, in Chromium. InteropTest runs it.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launch, open, screenshot } from './browser.js';

const { REALMS, SECRET } = process.env;
const PASSWORD = decodeURIComponent(process.env.PASSWORD);
const ORIGIN = new URL(REALMS).origin;
const ODD_NAME = '<img src=x>\u202e';

const browser = await launch();
after(() => browser.close());

async function post(route, form) {
  const headers = { Authorization: `Basic ${btoa(`app:${SECRET}`)}` };
  return (await fetch(`${REALMS}/signed/${route}`, { method: 'POST', headers, body: new URLSearchParams(form) })).json();
}

const logIn = (username) => post('access_token', { grant_type: 'password', username, password: PASSWORD });
const isActive = async (tokens) => (await post('introspect', { token: tokens.access_token })).active;

async function signIn(user, options) {
  const page = await open(browser, { viewport: { width: 1200, height: 720 }, ...options });
  page.on('request', (request) => assert.equal(new URL(request.url()).origin, ORIGIN));
  page.on('pageerror', (error) => assert.fail(error));
  await page.goto(`${ORIGIN}/console`);
  await page.getByLabel('Username').fill(user);
  await page.getByLabel('Password').fill(PASSWORD);
  await page.getByRole('button', { name: 'Sign in' }).click();
  return page;
}

async function search(page, name) {
  await page.getByLabel('Realm').selectOption('signed');
  await page.getByRole('link', { name: 'Grants' }).click();
  await page.getByLabel('Name or id').fill(name);
  await page.getByRole('button', { name: 'Search' }).click();
}

test('an administrator finds a grant, revokes it, and sees why its token is dead', async () => {
  const page = await signIn('boss');
  const other = await logIn('bob');
  const tokens = await post('access_token', { grant_type: 'refresh_token', refresh_token: (await logIn('bob')).refresh_token });
  const grant = (await post('introspect', { token: tokens.access_token })).authGrantId;

  await search(page, 'bob');
  await page.getByRole('link', { name: grant }).waitFor();
  await screenshot(page, 'console-grants');
  await page.getByRole('link', { name: grant }).click();
  await page.getByRole('button', { name: 'Revoke this grant' }).click();
  await page.getByRole('button', { name: 'Cancel' }).click();
  assert.equal(await isActive(tokens), true);
  await page.getByRole('button', { name: 'Revoke this grant' }).click();
  await page.getByRole('button', { name: 'Revoke', exact: true }).click();
  await page.getByRole('row', { name: /grant revoked.*root\/user\/boss/ }).waitFor();
  await screenshot(page, 'console-grant');
  assert.deepEqual([await isActive(tokens), await isActive(other)], [false, true]);

  await page.getByRole('link', { name: 'Inspector' }).click();
  await page.getByLabel('Token').fill(tokens.access_token);
  await page.getByRole('button', { name: 'Inspect' }).click();
  await page.getByText('The token\'s grant was revoked').waitFor();
  const refused = await post('access_token', { grant_type: 'refresh_token', refresh_token: other.access_token });
  await page.getByLabel('Error id').fill(JSON.stringify(refused));
  await page.getByRole('button', { name: 'Explain' }).click();
  await page.getByText('wrong_kind').waitFor();
  await screenshot(page, 'console-inspector');

  await page.getByRole('link', { name: 'Activity' }).click();
  await page.getByRole('row', { name: new RegExp(`grant revoked.*${grant}`) }).waitFor();
  const fresh = (await post('introspect', { token: (await logIn('alice')).access_token })).authGrantId;
  await page.getByRole('link', { name: fresh }).waitFor();
  await page.getByRole('row', { name: new RegExp(`issued access token, refresh token.*${fresh}`) }).waitFor();
  await page.getByRole('img', { name: /Refusals at this gateway: [1-9][\d,]* of [1-9]/ }).waitFor();
  await page.getByRole('img', { name: /Latency at this gateway: median up to (0\.\d|[1-9])/ }).waitFor();
  await screenshot(page, 'console-activity');
  await page.getByLabel('Event type').selectOption('grant revoked');
  await page.getByLabel('Subject').fill('bob');
  await page.getByRole('button', { name: 'Filter' }).click();
  await page.getByRole('link', { name: fresh }).waitFor({ state: 'detached' });
  await page.getByRole('link', { name: grant }).waitFor();
  assert.equal(await page.getByRole('row', { name: /issued|alice/ }).count(), 0);
  await page.getByLabel('Client').fill('nobody');
  await page.keyboard.press('Enter');
  await page.getByText('No recent event matches.').waitFor();
  await page.getByRole('link', { name: 'Keys' }).click();
  await page.getByRole('row', { name: /access ES256/ }).waitFor();
  await page.getByRole('link', { name: 'Nodes' }).click();
  await page.getByRole('row', { name: /127.0.0.1:\d+ partition 0/ }).waitFor();

  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('heading', { name: /signed out/i }).waitFor();
  await page.goto(`${ORIGIN}/console/`);
  await page.getByLabel('Username').waitFor();
});

test('a name with markup stays text, on a phone too', async () => {
  const page = await signIn('boss', { viewport: { width: 360, height: 640 }, colorScheme: 'dark' });
  await logIn(ODD_NAME);

  await search(page, ODD_NAME);

  await page.getByRole('heading', { name: 'Grants of <img src=x>\\u202e' }).waitFor();
  assert.equal(await page.locator('main img').count(), 0);
  await screenshot(page, 'console-phone');
});

test('a user who is no administrator sees nothing', async () => {
  const page = await signIn('alice');

  await page.getByRole('alert').getByText('not among the realm\'s administrators').waitFor();
  assert.equal(await page.getByRole('link', { name: 'Grants' }).count(), 0);
});
