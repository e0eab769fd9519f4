// What Chromium lets the page of another origin frame and read. ClientsTest runs it.
import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { launch, newProfile } from './browser.js';
import { authorizeUrl, discoveryUrl, isActive, logIn, REALMS, redeem } from './jeton.js';
import { APP, sendPage, serve } from './site.js';

const REALM = 'server';
const CALLBACK = `${APP}/callback`;
const SILENT_POST = authorizeUrl(REALM, 'spa', CALLBACK, { prompt: 'none', response_mode: 'form_post' });

const browser = await launch();
after(() => browser.close());

// Each page shows the form that was posted to it. Both origins are on Jeton's site, so its cookies are sent from both.
const showForm = async (request, response) => sendPage(response, `<output>${await text(request)}</output>`);
await serve(process.env.APP_PORT, showForm);
const UNLISTED = await serve(0, showForm);

const stranger = await newProfile(browser);
const alice = await newProfile(browser);

// She signs in, and stops at the consent page.
const consent = await alice.newPage();
await consent.goto(authorizeUrl(REALM, 'partner', CALLBACK));
await logIn(consent);
await consent.waitForURL('**/continue?*');

/** The pages whose form carries a flow: who is shown it, its address, and its button. */
const FORMS = {
  'the login page': [stranger, authorizeUrl(REALM, 'spa', CALLBACK), 'Sign in'],
  'the consent page': [alice, authorizeUrl(REALM, 'partner', CALLBACK), 'Allow'],
  'the consent page after a login': [alice, consent.url(), 'Allow'],
  'the page for a device\'s code': [alice, `${REALMS}/${REALM}/device/user`, 'Continue'],
  'the question before a logout': [alice, `${REALMS}/${REALM}/connect/endSession?client_id=spa`, 'Sign out'],
};

async function visit(t, profile, url) {
  const page = await profile.newPage();
  t.after(() => page.close());
  await page.goto(url);
  return page;
}

function addFrame(page, src) {
  return page.evaluate((src) => void document.body.append(Object.assign(document.createElement('iframe'), { src })), src);
}

async function assertNotFramed(page, url) {
  const [refused] = await Promise.all([page.waitForEvent('requestfailed'), addFrame(page, url)]);
  assert.equal(refused.failure().errorText, 'net::ERR_BLOCKED_BY_RESPONSE');
}

/** What a script of the page can read at the URL. */
function read(page, url, options) {
  return page.evaluate(async ([url, options]) => (await fetch(url, options)).text(), [url, options]);
}

async function postedToFrame(page) {
  await addFrame(page, SILENT_POST);
  return new URLSearchParams(await page.frameLocator('iframe').locator('output').textContent());
}

test('prompt=none by form_post gives a listed origin a code in a frame', async (t) => {
  const answer = await postedToFrame(await visit(t, alice, APP));

  assert.equal(await isActive(REALM, (await redeem(REALM, 'spa', CALLBACK, answer.get('code'))).access_token), true);
});

test('prompt=none by form_post tells a listed origin in a frame that nobody is signed in', async (t) => {
  const answer = await postedToFrame(await visit(t, stranger, APP));

  assert.equal(answer.get('error'), 'login_required');
});

test('prompt=none by form_post cannot be framed by another origin', async (t) => {
  await assertNotFramed(await visit(t, alice, UNLISTED), SILENT_POST);
});

test('the code in a form_post page cannot be read by a listed origin', async (t) => {
  await assert.rejects(read(await visit(t, alice, APP), SILENT_POST, { credentials: 'include' }), /Failed to fetch/);
});

for (const [name, [profile, url, button]] of Object.entries(FORMS)) {
  test(`${name} can be neither framed nor read, even by a listed origin`, async (t) => {
    const page = await visit(t, profile, url);
    await page.getByRole('button', { name: button }).waitFor();
    await page.goto(APP);

    await assertNotFramed(page, url);
    for (const Accept of ['text/html', 'application/json']) {
      await assert.rejects(read(page, url, { credentials: 'include', headers: { Accept } }), /Failed to fetch/, Accept);
    }
  });
}

test('userinfo can be read with credentials by a listed origin, and by no other', async (t) => {
  const code = new URL((await visit(t, alice, authorizeUrl(REALM, 'spa', CALLBACK))).url()).searchParams.get('code');
  const headers = { Authorization: `Bearer ${(await redeem(REALM, 'spa', CALLBACK, code)).access_token}` };
  const readFrom = async (origin) => read(await visit(t, alice, origin), `${REALMS}/${REALM}/userinfo`, { credentials: 'include', headers });

  assert.match(await readFrom(APP), /alice@example\.com/);
  await assert.rejects(readFrom(UNLISTED), /Failed to fetch/);
});

test('any origin can read the discovery document and the key set, also with X-Requested-With', async (t) => {
  const page = await visit(t, stranger, UNLISTED);

  for (const headers of [{}, { 'X-Requested-With': 'XMLHttpRequest' }]) {
    const options = { headers, cache: 'no-store' };
    const discovery = JSON.parse(await read(page, discoveryUrl(REALM), options));
    assert.equal(discovery.issuer, `${REALMS}/${REALM}`);
    assert.ok(JSON.parse(await read(page, discovery.jwks_uri, options)).keys.length > 0);
  }
});
