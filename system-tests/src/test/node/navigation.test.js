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

// The app leaves a callback unanswered if a test is waiting for one.
const unanswered = new EventEmitter();
await serve(process.env.APP_PORT, (request, response) => {
  if (!(request.url.startsWith('/callback') && unanswered.emit('callback'))) {
    sendPage(response, 'Back at the app');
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

/** Sends an intercepted request to Jeton. The browser sees nothing of the answer, not even its cookies. */
async function forward(route) {
  const request = route.request();
  const { cookie = '', 'content-type': type = '' } = await request.allHeaders();
  const headers = { cookie, 'content-type': type };
  return fetch(request.url(), { method: request.method(), headers, body: request.postData(), redirect: 'manual' });
}

async function deliver(route, response) {
  const headers = { ...Object.fromEntries(response.headers), 'set-cookie': response.headers.getSetCookie().join('\n') };
  await route.fulfill({ status: response.status, headers, body: await response.text() });
}

/** Keeps the page's next request from leaving. `held` resolves to its route. */
async function holdNext(page, pattern) {
  let hold;
  const held = new Promise((resolve) => { hold = resolve; });
  await page.route(pattern, (route) => hold(route), { times: 1 });
  return { held };
}

test('three tabs that are opened at once all sign in', async () => {
  const profile = await newProfile(browser);
  const tabs = [await profile.newPage(), await profile.newPage(), await profile.newPage()];
  const holds = await Promise.all(tabs.map((tab) => holdNext(tab, '**/authorize?*')));

  const loaded = Promise.all(tabs.map((tab, state) => tab.goto(start('spa', { state }))));
  const routes = await Promise.all(holds.map(({ held }) => held));
  const answers = await Promise.all(routes.map(forward));
  await Promise.all(routes.map((route, index) => deliver(route, answers[index])));
  await loaded;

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

test('going back after a login returns to the app', async () => {
  const page = await open(browser);
  await page.goto(start('spa'));
  await logIn(page);
  await assertSignedIn(page, 'spa');

  await page.goBack();

  await assertSignedIn(page, 'spa');
});

test('going back after a consent leads on', async () => {
  const page = await open(browser);
  await page.goto(start('partner', { state: 'kept' }));
  await logIn(page);
  await button(page, 'Allow').click();
  await assertSignedIn(page, 'partner');

  await page.goBack();
  if (await button(page, 'Allow').isVisible()) {
    await button(page, 'Allow').click();
  }

  assert.equal((await answerAt(page)).state, 'kept');
});

/** The first click of a double click has its full effect at Jeton. These say how far the browser has got by the second. */
const MOMENTS = {
  'before Jeton has answered': async (page, click) => {
    const { held } = await holdNext(page, '**/oauth2/**');
    await click();
    assert.equal((await forward(await held)).status, 303);
  },
  'before the app has answered': (page, click) => Promise.all([once(unanswered, 'callback'), click()]),
};

async function doubleClick(page, name, firstClick) {
  // By position, since Playwright's locators wait for a navigation to end.
  const { x, y, width, height } = await button(page, name).boundingBox();
  const click = () => page.mouse.click(x + width / 2, y + height / 2);
  await firstClick(page, click);
  await click();
}

for (const [moment, firstClick] of Object.entries(MOMENTS)) {
  test(`a second click on "Sign in" ${moment} ends with a code`, { timeout: 30_000 }, async () => {
    const page = await open(browser);
    await page.goto(start('spa'));
    await fillLogin(page);

    await doubleClick(page, 'Sign in', firstClick);

    await assertSignedIn(page, 'spa');
  });

  test(`a second click on "Allow" ${moment} ends with a code`, { timeout: 30_000 }, async () => {
    const page = await open(browser);
    await page.goto(start('partner'));
    await logIn(page);
    await page.waitForURL('**/continue?*');

    await doubleClick(page, 'Allow', firstClick);

    await assertSignedIn(page, 'partner');
  });
}
