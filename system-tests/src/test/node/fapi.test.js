// openid-client as a FAPI 2 client that reaches Jeton through nginx, and Chromium as its user. ThirdPartiesTest runs it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request as httpsRequest } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { after, test } from 'node:test';
import * as oidc from 'openid-client';
import { launch, screenshot } from './browser.js';
import { logIn, REALMS } from './jeton.js';

const { SERVER_CERTIFICATE, CERTIFICATE, KEY, SIGNING_KEY, LINK } = process.env;
const CALLBACK = 'https://app.example/plain';
const PAYMENT = [{ type: 'payment', instructedAmount: { currency: 'EUR', amount: '12.50' }, creditorName: 'Corner Shop' }];

const browser = await launch();
after(() => browser.close());

const signingKey = {
  kid: 'test',
  key: await crypto.subtle.importKey('jwk', JSON.parse(SIGNING_KEY), { name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign']),
};

/** Node's own fetch cannot show a certificate. */
async function fetchWithCertificate(url, options) {
  if (url.startsWith('http:')) return fetch(url, options);
  const request = httpsRequest(url, { ...options, ca: SERVER_CERTIFICATE, cert: CERTIFICATE, key: KEY });
  const [response] = await once(request.end(options.body?.toString()), 'response');
  return new Response(await buffer(response), { status: response.statusCode, headers: response.headers });
}

function discover(realm) {
  return oidc.discovery(new URL(`${REALMS}/${realm}`), 'fapi-mtls', { use_mtls_endpoint_aliases: true }, oidc.TlsClientAuth(), {
    [oidc.customFetch]: fetchWithCertificate,
    execute: [oidc.allowInsecureRequests, oidc.useJwtResponseMode],
  });
}

async function newPage() {
  return (await browser.newContext({ viewport: { width: 480, height: 640 } })).newPage();
}

for (const realm of ['server', 'signed', 'encrypted']) {
  test(`${realm}: a signed and pushed request gets a signed answer, and tokens that need the certificate`, async () => {
    const config = await discover(realm);
    const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
    const signed = await oidc.buildAuthorizationUrlWithJAR(config, {
      redirect_uri: CALLBACK,
      scope: 'openid',
      authorization_details: JSON.stringify(PAYMENT),
      code_challenge: await oidc.calculatePKCECodeChallenge(pkceCodeVerifier),
      code_challenge_method: 'S256',
    }, signingKey);
    const page = await newPage();
    await page.goto((await oidc.buildAuthorizationUrlWithPAR(config, signed.searchParams)).href);
    await logIn(page);
    await page.getByText('Corner Shop').waitFor();
    await screenshot(page, 'consent-payment');

    // The app's host does not exist, so the answer is read from the redirect.
    const flow = await page.locator('[name=flow]').inputValue();
    const answer = await page.request.post(`${REALMS}/${realm}/continue`, { form: { flow, decision: 'allow' }, maxRedirects: 0 });
    const tokens = await oidc.authorizationCodeGrant(config, new URL(answer.headers().location), { pkceCodeVerifier });

    assert.deepEqual(tokens.authorization_details, PAYMENT);
    assert.equal((await oidc.fetchUserInfo(config, tokens.access_token, '(usr!alice)')).sub, '(usr!alice)');
    assert.equal((await fetch(`${REALMS}/${realm}/userinfo`, { headers: { authorization: `Bearer ${tokens.access_token}` } })).status, 401);
    assert.ok((await oidc.refreshTokenGrant(config, tokens.refresh_token)).access_token);
  });

  test(`${realm}: a user approves a backchannel request`, async () => {
    const config = await discover(realm);
    const signed = await oidc.buildAuthorizationUrlWithJAR(config, { scope: 'openid', login_hint: 'alice', binding_message: 'W4SCT' }, signingKey);
    const started = await oidc.initiateBackchannelAuthentication(config, { request: signed.searchParams.get('request') });

    const page = await newPage();
    await page.goto(await (await fetch(LINK)).text());
    await logIn(page);
    await page.getByText('W4SCT').waitFor();
    await page.getByRole('button', { name: 'Allow' }).click();

    assert.equal((await oidc.pollBackchannelAuthenticationGrant(config, started)).claims().sub, '(usr!alice)');
  });
}
