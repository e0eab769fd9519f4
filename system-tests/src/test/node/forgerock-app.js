// A single-page app around one of ForgeRock's SDKs, and what the tests of both SDKs do with it.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { REALMS } from './jeton.js';
import { sendPage, serve } from './site.js';

/** Serves pages that have the package as `window.sdk`. */
export async function serveApp(name) {
  const bundle = await build({
    stdin: { contents: `export * from '${name}';`, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    bundle: true,
    globalName: 'sdk',
    write: false,
  });
  await serve(process.env.APP_PORT, (request, response) => {
    if (request.url === '/sdk.js') {
      response.setHeader('Content-Type', 'text/javascript; charset=utf-8').end(bundle.outputFiles[0].text);
    } else {
      sendPage(response, '<script src="/sdk.js"></script>');
    }
  });
}

/** Both SDKs keep the refresh token and leave its use to the app. This is that call, from the app's page. */
export function refresh(page, realm, refreshToken) {
  const form = { grant_type: 'refresh_token', client_id: 'spa', refresh_token: refreshToken };
  return page.evaluate(async ([url, fields]) => {
    const tokens = await (await fetch(url, { method: 'POST', body: new URLSearchParams(fields) })).json();
    return { accessToken: tokens.access_token, refreshToken: tokens.refresh_token, idToken: tokens.id_token };
  }, [`${REALMS}/${realm}/access_token`, form]);
}
