// What people do with a browser while they sign in: several tabs, going back, reloading, double clicks. ClientsTest runs it.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { after, test } from 'node:test';
import { launch, newProfile, open } from './browser.js';
import { authorizeUrl, fillLogin, isActive, logIn, redeem } from './jeton.js';
import { APP, sendPage, serve } from './site.js';

const REALM = 'server';
const CALLBACK = `${APP}/callback`;

const browser = await launch();
after(() => browser.close());

// A test that listens here decides when the app answers a callback.
const slowApp = new EventEmitter();
await serve(process.env.APP_PORT, (request, response) => {
  const answer = () => sendPage(response, 'Back at the app');
  if (!(request.url.startsWith('/callback') && slowApp.emit('callback', answer))) {
    answer();
  }
});

const start = (client, parameters) => authorizeUrl(REALM, client, CALLBACK, parameters);
const button = (page, name) => page.getByRole('button', { name });

async function answerAt(page) {
  // Not waitForURL, which fails when a second click cancels the first one's navigation.
  await page.getByText('Back at the app').waitFor();
  return Object.fromEntries(new URL(page.url()).searchParams);
}

async function assertSignedIn(page, client) {
  const answer = await answerAt(page);
  assert.ok(answer.code, JSON.stringify(answer));
  assert.equal(await isActive(REALM, (await redeem(REALM, client, CALLBACK, answer.code)).access_token), true);
}

/** Sends an intercepted request to Jeton as it was, without cookies, and gives the browser the answer. */
async function forward(route) {
  const response = await fetch(route.request().url(), { redirect: 'manual' });
  const headers = { ...Object.fromEntries(response.headers), 'set-cookie': response.headers.getSetCookie().join('\n') };
  await route.fulfill({ status: response.status, headers, body: await response.text() });
}

test('three tabs that are opened at once all sign in', async () => {
  const profile = await newProfile(browser);
  const tabs = [await profile.newPage(), await profile.newPage(), await profile.newPage()];
  // No request is answered before all have left.
  const held = [];
  await profile.route('**/authorize?*', async (route) => {
    if (held.push(route) === tabs.length) {
      await Promise.all(held.map(forward));
    }
  });

  await Promise.all(tabs.map((tab, state) => tab.goto(start('spa', { state }))));

  for (const [state, tab] of tabs.entries()) {
    await logIn(tab);
    await assertSignedIn(tab, 'spa');
    assert.equal((await answerAt(tab)).state, `${state}`);
  }
});

test('reloading the login page, the page of a wrong password and the consent page loses nothing', async () => {
  const page = await open(browser);
  await page.goto(start('partner'));

  await page.reload();
  await logIn(page, 'alice', 'wrong');
  await page.getByRole('alert').waitFor();
  await page.reload();
  await logIn(page);
  await button(page, 'Allow').waitFor();
  await page.reload();
  await button(page, 'Allow').click();

  await assertSignedIn(page, 'partner');
});

test('going back after a login returns to the app with a new code', async () => {
  const page = await open(browser);
  await page.goto(start('spa'));
  await logIn(page);
  await assertSignedIn(page, 'spa');

  await page.goBack();

  await assertSignedIn(page, 'spa');
});

test('going back after a consent tells the app that its request has been answered', async () => {
  const page = await open(browser);
  await page.goto(start('partner', { state: 'kept' }));
  await logIn(page);
  await button(page, 'Allow').click();
  await assertSignedIn(page, 'partner');

  await page.goBack();

  const { code, error, state } = await answerAt(page);
  assert.deepEqual({ code, error, state }, { code: undefined, error: 'invalid_request', state: 'kept' });
});

/** Clicks twice. By the second click Jeton has answered the first, and the app has not, so the page is still there. */
async function doubleClick(page, name) {
  // The page's animations stand still, so that the clicks are close together for it, however busy the machine is.
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Animation.setPlaybackRate', { playbackRate: 0 });
  // By position, since Playwright's locators wait for a navigation to end.
  const { x, y, width, height } = await button(page, name).boundingBox();
  const click = () => page.mouse.click(x + width / 2, y + height / 2);

  const [[answer]] = await Promise.all([once(slowApp, 'callback', { signal: AbortSignal.timeout(20_000) }), click()]);
  await click();
  answer();
}

test('a double click on "Sign in" ends with a code', async () => {
  const page = await open(browser);
  await page.goto(start('spa'));
  await fillLogin(page);

  await doubleClick(page, 'Sign in');

  await assertSignedIn(page, 'spa');
});

test('a double click on "Allow" ends with a code', async () => {
  const page = await open(browser);
  await page.goto(start('partner'));
  await logIn(page);
  await page.waitForURL('**/continue?*');

  await doubleClick(page, 'Allow');

  await assertSignedIn(page, 'partner');
});
