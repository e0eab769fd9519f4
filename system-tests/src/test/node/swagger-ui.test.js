// Swagger UI in Chromium, on a page of another origin. ClientsTest runs it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { after, test } from 'node:test';
import { launch, open } from './browser.js';
import { discoveryUrl, isActive, logIn, REALMS } from './jeton.js';
import { APP, sendPage, serve } from './site.js';

const FILES = {
  '/swagger-ui-bundle.js': 'text/javascript',
  '/swagger-ui.css': 'text/css',
  '/oauth2-redirect.html': 'text/html',
  '/oauth2-redirect.js': 'text/javascript',
};

const browser = await launch();
after(() => browser.close());

await serve(process.env.APP_PORT, (request, response) => {
  const { pathname } = new URL(request.url, APP);
  if (pathname in FILES) {
    const file = createRequire(import.meta.url).resolve(`swagger-ui-dist${pathname}`);
    response.setHeader('Content-Type', `${FILES[pathname]}; charset=utf-8`).end(readFileSync(file));
  } else if (pathname === '/orders') {
    response.end('[]');
  } else {
    sendPage(response, '<link rel="stylesheet" href="swagger-ui.css"><main></main><script src="swagger-ui-bundle.js"></script>');
  }
});

async function openSwagger(scheme) {
  const page = await open(browser);
  await page.goto(APP);
  await page.evaluate((spec) => {
    // Without a validatorUrl of null, it would send the description's address to swagger.io.
    window.SwaggerUIBundle({ spec, dom_id: 'main', validatorUrl: null })
      .initOAuth({ clientId: 'swagger', scopes: 'openid email', usePkceWithAuthorizationCodeGrant: true });
  }, {
    openapi: '3.0.3',
    info: { title: 'Orders', version: '1' },
    paths: { '/orders': { get: { responses: { 200: { description: 'The orders' } } } } },
    security: [{ jeton: ['email'] }],
    components: { securitySchemes: { jeton: scheme } },
  });
  return page;
}

async function authorize(page) {
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  // After discovery, there is a section for each grant type.
  const section = page.locator('.auth-container > div').filter({ hasText: /authorization_?code with PKCE/i });
  const [popup] = await Promise.all([page.waitForEvent('popup'), section.getByText('Authorize', { exact: true }).click()]);
  await logIn(popup);
  await popup.getByRole('button', { name: 'Allow' }).click({ noWaitAfter: true });
  await section.getByText('Logout').waitFor();
  await section.getByRole('button', { name: 'Close' }).click();
}

/** Tries out the operation, and returns the token that the API is sent. */
async function execute(page) {
  await page.getByText('/orders', { exact: true }).click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  const [call] = await Promise.all([page.waitForRequest(`${APP}/orders`), page.getByRole('button', { name: 'Execute' }).click()]);
  return call.headers().authorization.replace(/^Bearer /, '');
}

test('the code flow with PKCE, from endpoints in the description', async () => {
  const page = await openSwagger({
    type: 'oauth2',
    flows: {
      authorizationCode: {
        authorizationUrl: `${REALMS}/server/authorize`,
        tokenUrl: `${REALMS}/server/access_token`,
        scopes: { openid: 'Who you are', email: 'Your email address' },
      },
    },
  });

  await authorize(page);

  assert.equal(await isActive('server', await execute(page)), true);
});

test('the code flow with PKCE, by OpenID discovery', async () => {
  const page = await openSwagger({ type: 'openIdConnect', openIdConnectUrl: discoveryUrl('signed') });

  await authorize(page);

  assert.equal(await isActive('signed', await execute(page)), true);
});
